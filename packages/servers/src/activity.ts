import { readdirSync, readFileSync } from 'node:fs';

/** Running or waiting for a core, waiting for the disk, or held by a debugger. */
const WORKING_STATES = ['R', 'D', 't'];
/** The unit of the times in /proc, on every Linux. */
const TICK_MS = 10;
/** Turning away its clients takes a hung server far less. */
const BUSY_SHARE = 0.2;

/** From the state on. The name before it may hold any character. */
function statFields(path: string): string[] {
  const text = readFileSync(`${path}/stat`, 'latin1');
  return text.slice(text.lastIndexOf(')') + 2).split(' ');
}

/** Gives a check of whether the process has been at work since the last one. Where that cannot be told, it has. */
export function activityOf(pid: number): () => boolean {
  let last = { cpuMs: 0, at: performance.now() };
  return (): boolean => {
    try {
      const fields = statFields(`/proc/${pid}`);
      const before = last;
      last = { cpuMs: (Number(fields[11]) + Number(fields[12])) * TICK_MS, at: performance.now() };
      if (last.cpuMs - before.cpuMs > BUSY_SHARE * (last.at - before.at)) return true;
      const states = readdirSync(`/proc/${pid}/task`).map((id) => statFields(`/proc/${pid}/task/${id}`)[0]);
      return states.some((state) => WORKING_STATES.includes(state ?? ''));
    } catch {
      return true;
    }
  };
}
