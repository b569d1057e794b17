import { createReadStream, createWriteStream } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import type { HistoryState } from '@bgpls/api';
import { formatCount } from '@bgpls/api/format';
import { readFile } from '@bgpls/archive/file';
import { errorMessage, UserError } from '@bgpls/runtime/base';
import { GatewayError } from '../../gateway/client.ts';
import type { Api } from '../api.ts';
import { answerIsNo, printAnswer, printLines, tell, withProgress } from '../terminal/report.ts';
import { nameValueLines } from '../terminal/table.ts';
import { gapText } from './lines.ts';
import { zonedTime } from './time.ts';

const FILE_PATH = '/api/v1/history/file';
const LISTED_GAPS = 10;

function stateLines({ oldest, completeUntil, simulatedUntil, bytes, problem, gaps }: HistoryState): string[] {
  if (!oldest || !completeUntil) return [`There is no history: ${problem}`];
  return nameValueLines([
    ['Begins', zonedTime(oldest)],
    ['Simulated until', simulatedUntil && zonedTime(simulatedUntil)],
    ['Complete until', zonedTime(completeUntil)],
    ['Size', bytes < 2 ** 20 ? `${Math.ceil(bytes / 1024)} KiB` : `${(bytes / 2 ** 20).toFixed(1)} MiB`],
    ...gaps.slice(-LISTED_GAPS).map((gap): [string, string] => ['Gap', gapText(gap)]),
  ]);
}

export async function showHistory(api: Api, { json }: { json?: boolean }): Promise<void> {
  const state = await api.request('GET /history', {});
  if (!state.available || state.problem) answerIsNo();
  await printAnswer(state, json, stateLines);
}

/** Reads the whole file. */
async function checkFile(path: string, shownAs = path): Promise<number> {
  let count = 0;
  try {
    for await (const _ of readFile(createReadStream(path))) count++;
  } catch (error) {
    throw new UserError(`${shownAs}: ${errorMessage(error)}`);
  }
  return count;
}

/** An earlier file of that name stays until the new one is known to be whole. */
export async function exportHistory(api: Api, _: unknown, [file = '-']: string[]): Promise<void> {
  if (file === '-' && process.stdout.isTTY)
    throw new UserError('the history is no text: give a file to write it to');
  const response = await api.gateway.open(FILE_PATH, { accept: '*/*' });
  const partial = `${file}.partial`;
  try {
    await pipeline(response, file === '-' ? process.stdout : createWriteStream(partial));
    if (file === '-') return;
    const count = await checkFile(partial, file);
    await rename(partial, file);
    tell(`saved ${formatCount(count, 'record')} in ${file}`);
  } catch (error) {
    if (file !== '-') await rm(partial, { force: true });
    throw new UserError(`cannot save the history: ${errorMessage(error)}`);
  }
}

export async function importHistory(
  api: Api,
  { replace }: { replace?: boolean },
  [file = '']: string[],
): Promise<void> {
  await withProgress('Checking…', checkFile(file));
  const request = { method: 'PUT', upload: createReadStream(file) };
  const importing = api.gateway.json<HistoryState>(`${FILE_PATH}${replace ? '?replace=true' : ''}`, request);
  const state = await withProgress('Importing…', importing).catch((error: unknown) => {
    if (!(error instanceof GatewayError) || error.status !== 409) throw error;
    throw new UserError(`${error.message}: export that first, and then add --replace`);
  });
  await printLines(stateLines({ ...state, gaps: state.gaps.filter(({ to }) => to) }));
}

export async function testAlerts(api: Api): Promise<void> {
  const { webhooks } = await api.request('POST /alerts/test', {});
  if (webhooks.some(({ delivered }) => !delivered)) answerIsNo();
  await printLines(
    webhooks.map(
      ({ delivered, outcome }, index) =>
        `Webhook ${index + 1} ${delivered ? 'took' : 'did not take'} the alert: ${outcome}`,
    ),
  );
}
