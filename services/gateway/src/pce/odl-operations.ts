/**
 * The RPCs of module `network-topology-pcep`. Each stores a policy with explicit labels, so that the PCE never takes
 * the path for one to compute, and then waits for the router's answer.
 */
import { setTimeout as sleep } from 'node:timers/promises';
import type { Policy } from '@bgpls/api';
import { type PolicyConfig, policyEdit } from '@bgpls/config';
import { Errors, type PcepError } from '@bgpls/pcep';
import type { DataObject } from '@bgpls/restconf';
import type { GatewayContext } from '../context.ts';
import { defineOperation, type Operation } from '../restconf/operation.ts';
import { addressOf, endsOf, INPUT, segmentsOf } from './odl-input.ts';
import { pathsOf, pceInstances, sessionAddresses } from './state.ts';

const ANSWER_MS = 12_000;
const POLL_MS = 25;
const MODULE = 'network-topology-pcep';

function failure(kind: 'unsent' | 'no-ack' | 'failed', error?: PcepError): DataObject {
  const object = { ignore: false, 'processing-rule': false, ...error };
  return { error: error && [{ 'error-object': object }], failure: kind };
}

/** One path of one router. */
class Target {
  readonly #context: GatewayContext;
  readonly #address: string;
  readonly #name: string;

  constructor(context: GatewayContext, address: string, name: string) {
    this.#context = context;
    this.#address = address;
    this.#name = name;
  }

  /** Undefined without a session. */
  async read(): Promise<{ path?: Policy } | undefined> {
    const instances = await pceInstances(this.#context);
    if (!sessionAddresses(instances).includes(this.#address)) return undefined;
    return { path: (await pathsOf(this.#context, instances, this.#address, this.#name))[0] };
  }

  async policyOf(path: Policy): Promise<PolicyConfig | undefined> {
    const { policies } = await this.#context.configuration.resolved();
    return policies.find(
      ({ headEnd, name }) => path.origin === 'policy' && headEnd === path.from && name === path.name,
    );
  }

  /** What the router refuses is taken back. What it leaves unanswered stays, and is tried again. */
  async change(before: PolicyConfig | undefined, after: PolicyConfig | undefined): Promise<DataObject> {
    const { configuration } = this.#context;
    const key = (after ?? before) as PolicyConfig;
    const labels = String(after?.segments?.map(({ label }) => label));
    await configuration.write(policyEdit(key, after));
    for (const end = performance.now() + ANSWER_MS; performance.now() < end; await sleep(POLL_MS)) {
      const found = await this.read();
      if (!found) break;
      const { wantedLabels, reportedLabels, problem, origin, control } = found.path ?? {};
      const isSeen = after ? origin === 'policy' && String(wantedLabels) === labels : origin !== 'policy';
      if (!isSeen) continue;
      if (after ? control === 'explicit' && String(reportedLabels) === labels : !found.path) return {};
      if (!problem || !['refused', 'unsupported', 'conflict'].includes(problem.kind)) continue;
      await configuration.write(policyEdit(key, before));
      return failure(problem.kind === 'refused' ? 'failed' : 'unsent', problem.error);
    }
    return failure('no-ack');
  }
}

export function pcepOperations(context: GatewayContext): Operation[] {
  const add = defineOperation({
    name: `${MODULE}:add-lsp`,
    input: INPUT,
    readOnly: false,
    async invoke(input): Promise<DataObject> {
      const [address, segments, { name }] = [addressOf(input), segmentsOf(input), input];
      const policy = {
        headEnd: address,
        pccAddress: address,
        name,
        ...endsOf(input),
        segments,
        constraints: {},
      };
      const target = new Target(context, address, name);
      const found = await target.read();
      if (!found) return failure('unsent');
      return found.path ? failure('unsent', Errors.nameInUse) : target.change(undefined, policy);
    },
  });
  const update = defineOperation({
    name: `${MODULE}:update-lsp`,
    input: INPUT,
    readOnly: false,
    async invoke(input): Promise<DataObject> {
      const [address, segments, { name }] = [addressOf(input), segmentsOf(input), input];
      const target = new Target(context, address, name);
      const found = await target.read();
      const path = found?.path;
      if (!path?.report) return failure('unsent', found && Errors.unknownPlspId);
      if (!path.report.delegated) return failure('unsent', Errors.notDelegated);
      if (path.setupType !== 'sr-mpls') return failure('unsent', Errors.unsupportedSetupType);
      const before = await target.policyOf(path);
      const pin = {
        headEnd: address,
        pccAddress: address,
        name,
        endpoint: path.to,
        configuredOnRouter: true,
      };
      return target.change(before, { ...(before ?? pin), segments, constraints: {} });
    },
  });
  const remove = defineOperation({
    name: `${MODULE}:remove-lsp`,
    input: INPUT,
    readOnly: false,
    async invoke(input): Promise<DataObject> {
      const target = new Target(context, addressOf(input), input.name);
      const found = await target.read();
      if (!found?.path) return failure('unsent', found && Errors.unknownPlspId);
      const policy = await target.policyOf(found.path);
      return policy && !policy.configuredOnRouter
        ? target.change(policy, undefined)
        : failure('failed', Errors.notInitiated);
    },
  });
  return [add, update, remove];
}
