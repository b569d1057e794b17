import { type ConfigDocument, previewImport } from '@bgpls/config';
import { RestconfError } from '@bgpls/restconf';
import { UserError } from '@bgpls/runtime/base';
import { printLines } from '../operator/terminal/report.ts';

/** `exported` is the running configuration, as the gateway gives it. */
export async function showImport(exported: string, update: ConfigDocument, merge: boolean): Promise<void> {
  let changes: string[];
  try {
    changes = previewImport(Buffer.from(exported), update, merge);
  } catch (error) {
    throw error instanceof RestconfError ? new UserError(error.message) : error;
  }
  await printLines(
    changes.length > 0
      ? [
          'The file is valid. Importing it would:',
          ...changes.map((line) => `  ${line}`),
          'Nothing was changed.',
        ]
      : ['The file is valid, and importing it would change nothing.'],
  );
}
