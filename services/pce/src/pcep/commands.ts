import {
  bindingTlv,
  type Capabilities,
  colorObjects,
  DEFAULT_PREFERENCE,
  endPoints,
  isPolicyAssociation,
  type Message,
  type PcepObject,
  SetupType,
  type Tlv,
} from '@bgpls/pcep';
import type { Command, Path } from '../paths/path.ts';

export const SR_SETUP: Tlv[] = [{ kind: 'pathSetupType', setupType: SetupType.srMpls }];

/** An update replaces these (RFC 8231 section 6.2), so it repeats them as they were reported. */
const REPEATED = ['lspa', 'bandwidth', 'metric', 'iro'];

function creation(
  { policy, source, destination, route }: Command & { type: 'create' },
  peer: Capabilities,
): PcepObject[] {
  const { name, color, preference = DEFAULT_PREFERENCE, bindingSid } = policy;
  const tlvs: Tlv[] = [{ kind: 'symbolicPathName', name }];
  if (bindingSid !== undefined) tlvs.push(bindingTlv(bindingSid, peer));
  const { associations = [], vendor = [] } =
    color === undefined
      ? {}
      : colorObjects({ headEnd: source, endpoint: destination, color, preference }, peer);
  return [
    { kind: 'lsp', mandatory: true, plspId: 0, delegate: true, administrative: true, tlvs },
    endPoints(source, destination),
    { kind: 'ero', mandatory: true, hops: route },
    ...associations,
    ...vendor,
  ];
}

export function messageFor(command: Command, { report }: Path, srpId: number, peer: Capabilities): Message {
  const srp: PcepObject = {
    kind: 'srp',
    mandatory: true,
    srpId,
    remove: command.type === 'remove',
    tlvs: SR_SETUP,
  };
  if (command.type === 'create') return { type: 'PCInitiate', objects: [srp, ...creation(command, peer)] };
  // FRR aborts on a PLSP-ID that it does not know, and in a removal 0 would stand for all paths.
  if (!report) throw new Error(`cannot ${command.type} a path that the router has not reported`);
  const { plspId, create, administrative } = report.lsp;
  const lsp: PcepObject = { kind: 'lsp', mandatory: true, plspId, create, administrative, delegate: true };
  if (command.type !== 'update') return { type: 'PCInitiate', objects: [srp, lsp] };
  const associations = report.attributes.filter(
    (object) => 'associationType' in object && isPolicyAssociation(object.associationType),
  );
  const attributes = REPEATED.flatMap((wanted) => report.attributes.filter(({ kind }) => kind === wanted));
  const ero: PcepObject = { kind: 'ero', mandatory: true, hops: command.route };
  return { type: 'PCUpd', objects: [srp, lsp, ...associations, ero, ...attributes] };
}
