import {
  Errors,
  find,
  type Hop,
  labelsOf,
  type ObjectOf,
  type PcepError,
  type PcepObject,
  type PolicyAttributes,
  policyAttributesOf,
  SetupType,
  type Tlv,
} from '@bgpls/pcep';

/** What a router says of one path (RFC 8231 section 6.1). */
export interface Report extends PolicyAttributes {
  lsp: ObjectOf<'lsp'>;
  srpId: number;
  name?: string;
  setupType: number;
  identifiers?: Extract<Tlv, { sender: string }>;
  source?: string;
  destination?: string;
  route: Hop[];
  /** Absent unless every hop has one. */
  labels?: number[];
  /** All that may ask something of the path. */
  attributes: PcepObject[];
}

const FRAME = new Set<PcepObject['kind']>([
  'srp',
  'rp',
  'lsp',
  'ero',
  'rro',
  'ipv4EndPoints',
  'ipv6EndPoints',
]);

/** What is measured stands before the RRO, and what is intended after it. */
export function attributesOf(objects: readonly PcepObject[]): PcepObject[] {
  const rro = objects.findIndex(({ kind }) => kind === 'rro');
  const intended = objects.slice(rro + 1);
  const isActual = ({ kind }: PcepObject, at: number): boolean =>
    at < rro && (kind === 'metric' || kind === 'bandwidth') && find(intended, kind) !== undefined;
  return objects.filter((object, at) => !FRAME.has(object.kind) && !isActual(object, at));
}

function setupTypeOf([first]: Hop[]): number | undefined {
  if (!first) return undefined;
  return first.kind === 'sr' ? SetupType.srMpls : first.kind === 'srv6' ? SetupType.srv6 : SetupType.rsvpTe;
}

/** A router need not repeat what `previous` has said. */
export function readReport(objects: PcepObject[], previous: Report | undefined): Report | PcepError {
  const [srp, lsp, ero] = [find(objects, 'srp'), find(objects, 'lsp'), find(objects, 'ero')];
  if (!lsp) return Errors.lspMissing;
  if (!ero && !lsp.remove && lsp.plspId !== 0) return Errors.eroMissing;
  const route = ero?.hops ?? [];
  const identifiers = find(lsp.tlvs, 'ipv4LspIdentifiers', 'ipv6LspIdentifiers') ?? previous?.identifiers;
  const ends = find(objects, 'ipv4EndPoints', 'ipv6EndPoints');
  const { color, preference, bindingSid } = policyAttributesOf(objects);
  const attributes = attributesOf(objects);
  const srpId = srp?.srpId ?? 0;
  // An answer to our update need not repeat the constraints, and has not changed them.
  const unrepeated =
    srpId === 0 ? [] : (previous?.attributes ?? []).filter(({ kind }) => !find(attributes, kind));
  return {
    lsp,
    srpId,
    name: find(lsp.tlvs, 'symbolicPathName')?.name || previous?.name,
    setupType:
      find(srp?.tlvs, 'pathSetupType')?.setupType ??
      setupTypeOf(route) ??
      previous?.setupType ??
      SetupType.rsvpTe,
    identifiers,
    source: ends?.source ?? identifiers?.sender ?? previous?.source,
    destination: ends?.destination ?? identifiers?.endpoint ?? previous?.destination,
    route,
    labels: labelsOf(route),
    attributes: [...attributes, ...unrepeated],
    color: color ?? previous?.color,
    preference: preference ?? previous?.preference,
    bindingSid,
  };
}
