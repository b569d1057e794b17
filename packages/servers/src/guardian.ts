import { type ChildProcess, spawn } from 'node:child_process';

// A process cannot act on its own SIGKILL, but the kernel closes its pipes. So a shell is told each change to the
// list of our children's process groups, and kills those of the last list when its input ends.
const SCRIPT = 'while read -r line; do groups=$line; done; [ -z "$groups" ] || kill -s KILL -- $groups';

const groups = new Set<number>();
let guardian: ChildProcess | undefined;

function startGuardian(): ChildProcess {
  const shell = spawn('/bin/sh', ['-c', SCRIPT, 'bgpls-guardian'], {
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
    env: {},
  });
  // A broken pipe means that the shell was killed, which the exit handler mends.
  shell.stdin.on('error', () => undefined);
  shell.once('exit', () => {
    guardian = undefined;
    if (groups.size > 0) tellGuardian();
  });
  shell.unref();
  return shell;
}

function tellGuardian(): void {
  guardian ??= startGuardian();
  guardian.stdin?.write(`${[...groups].map((pid) => -pid).join(' ')}\n`);
}

/** Has a process group killed when this process ends, however it ends. Call the result once its leader has exited. */
export function guard(pid: number): () => void {
  groups.add(pid);
  tellGuardian();
  return () => {
    try {
      // What the leader forked, such as Redis's AOF rewriter, must not go on beside its successor.
      process.kill(-pid, 'SIGKILL');
    } catch {
      // The usual case: the group is empty.
    }
    groups.delete(pid);
    tellGuardian();
  };
}
