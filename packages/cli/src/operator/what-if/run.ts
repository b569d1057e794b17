import type { Input, Output, WhatIfEndpointName } from '@bgpls/api';
import { ApiError } from '@bgpls/api/client';
import { UserError } from '@bgpls/runtime/base';
import type { Api } from '../api.ts';
import { showProgress } from '../terminal/report.ts';

/** Shows a long run's progress on a terminal. Interrupting the command ends the run. */
export async function runWithProgress<Name extends WhatIfEndpointName>(
  api: Api,
  name: Name,
  input: Input<Name>,
): Promise<Output<Name>> {
  try {
    return await api.run(name, input, ({ done, total }) =>
      showProgress(total > 0 ? `Computing… ${Math.floor((100 * done) / total)}%` : 'Preparing…'),
    );
  } catch (error) {
    throw error instanceof ApiError ? new UserError(error.message) : error;
  } finally {
    showProgress('');
  }
}
