// What a command says, and where: answers on standard output, all else on standard error and in the exit code.
import { formatCount } from '@bgpls/api/format';
import { terminalText } from '@bgpls/runtime/base';
import { print, terminalJson } from '../../output.ts';

const EXIT_NO = 2;
const EXIT_NOT_FRESH = 3;
const PROGRESS_AFTER_MS = 500;
const ERASE_LINE = '\r\x1b[K';

/** How far an answer can be trusted. */
export interface Freshness {
  outOfDate?: string;
  staleRoutes: number;
  scenario?: string[];
  at?: string;
  simulated?: true;
}

export function printLines(lines: string[]): Promise<void> {
  return print(lines.map((line) => `${terminalText(line)}\n`));
}

export function jsonText(value: unknown, indent?: number): string {
  return terminalJson(JSON.stringify(value, undefined, indent));
}

/** The answer as JSON, or in the lines that `describe` makes of it. */
export function printAnswer<Answer>(
  answer: Answer,
  json: boolean | undefined,
  describe: (answer: Answer) => string[],
): Promise<void> {
  return json ? print([`${jsonText(answer, 2)}\n`]) : printLines(describe(answer));
}

export function tell(message: string): void {
  process.stderr.write(`bgpls: ${terminalText(message)}\n`);
}

export function warn(message: string): void {
  const line = `bgpls: warning: ${terminalText(message)}`;
  process.stderr.write(
    process.stderr.isTTY && process.stderr.hasColors() ? `\x1b[33m${line}\x1b[0m\n` : `${line}\n`,
  );
}

/** The command worked, and found no path, or a fault. */
export function answerIsNo(): void {
  process.exitCode = EXIT_NO;
}

export function doubtsAbout({ outOfDate, staleRoutes }: Freshness): string[] {
  const stale = `${formatCount(staleRoutes, 'route is', 'routes are')} stale, kept from a peer that is restarting or out of reach`;
  return [
    ...(outOfDate ? [`this may be out of date: ${outOfDate}`] : []),
    ...(staleRoutes > 0 ? [stale] : []),
  ];
}

export function warnOfAssumptions(assumptions: readonly { message: string }[]): void {
  for (const message of new Set(assumptions.map((each) => each.message))) warn(message);
}

/** Comes after the answer, where a long table cannot scroll it away. */
export function warnUnlessFresh(freshness: Freshness): void {
  if (freshness.scenario) tell(`that is what would be if ${freshness.scenario.join(', and ')}`);
  if (freshness.at && freshness.simulated) tell("this is the demo's simulated past");
  for (const doubt of doubtsAbout(freshness)) {
    warn(doubt);
    process.exitCode ??= EXIT_NOT_FRESH;
  }
}

/** In place of the last such text, and on a terminal only. */
export function showProgress(text: string): void {
  if (process.stderr.isTTY && process.env.TERM !== 'dumb')
    process.stderr.write(ERASE_LINE + terminalText(text));
}

/** Shows `text` while the work lasts, unless that is over in a moment. */
export async function withProgress<Result>(
  text: string,
  work: Promise<Result>,
  delayMs = PROGRESS_AFTER_MS,
): Promise<Result> {
  let isShown = false;
  const timer = setTimeout(() => {
    isShown = true;
    showProgress(text);
  }, delayMs);
  try {
    return await work;
  } finally {
    clearTimeout(timer);
    if (isShown) showProgress('');
  }
}
