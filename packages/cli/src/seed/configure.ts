import { readFile } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { importDocument } from '@bgpls/config';
import { RestconfError } from '@bgpls/restconf';
import { errorMessage, type Logger, UserError } from '@bgpls/runtime';
import { openStore, type Store, type StoreSettings, StoreUnavailableError } from '@bgpls/store';

const RETRY_MS = 100;

/** Repeats an attempt until it succeeds, through any outage of Redis. */
export async function untilDone(attempt: () => Promise<boolean>): Promise<void> {
  for (;;) {
    try {
      if (await attempt()) return;
    } catch (error) {
      if (!(error instanceof StoreUnavailableError)) throw error;
    }
    await sleep(RETRY_MS);
  }
}

/** Edits the stored configuration, with no gateway and so no login. `source` names the edit in a refusal. */
export async function editConfig(
  store: Store,
  source: string,
  edit: (stored: unknown) => unknown,
): Promise<void> {
  try {
    await untilDone(async () => {
      const { document, revision } = await store.config.read();
      return (await store.config.write(edit(document), revision)) !== undefined;
    });
  } catch (error) {
    throw error instanceof RestconfError ? new UserError(`${source}: ${error.message}`) : error;
  }
}

export async function loadConfigFile(file: string, redis: StoreSettings, log: Logger): Promise<void> {
  const bytes = await readFile(file).catch((error: unknown) => {
    throw new UserError(`cannot read --config ${file}: ${errorMessage(error)}`);
  });
  const store = await openStore(redis, log);
  await editConfig(store, file, (stored) => importDocument(stored, bytes, { env: process.env }));
  store.close();
}
