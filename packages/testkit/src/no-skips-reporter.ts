import type { Reporter, TestModule } from 'vitest/node';

/** Fails a run in which any test was skipped, for machines that are meant to have everything. */
export class NoSkipsReporter implements Reporter {
  onTestRunEnd(modules: readonly TestModule[]): void {
    for (const module of modules) {
      for (const test of module.children.allTests('skipped')) {
        process.stderr.write(`No test may be skipped, but this was: ${module.moduleId} > ${test.fullName}\n`);
        process.exitCode = 1;
      }
    }
  }
}
