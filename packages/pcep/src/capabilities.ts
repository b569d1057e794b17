import { Errors, type PcepError } from './errors.ts';
import { VERSION } from './message.ts';
import { AssociationType, type ObjectOf } from './objects.ts';
import { find } from './table.ts';
import { SetupType, type Tlv } from './tlvs.ts';

export type Open = ObjectOf<'open'>;

/** What an Open message says. Times are in seconds, and 0 is never. */
export interface Capabilities {
  keepalive: number;
  deadTimer: number;
  stateful: boolean;
  update: boolean;
  instantiation: boolean;
  segmentRouting: boolean;
  /** Absent if there is no limit, or none is known. */
  msd?: number;
  associationTypes: number[];
}

export function capabilitiesOf({ keepalive, deadTimer, tlvs }: Open): Capabilities {
  const stateful = find(tlvs, 'statefulCapability');
  const setup = find(tlvs, 'pathSetupTypeCapability');
  // The old TLV counts only where the new one is absent (RFC 8664 appendix A).
  const sr = setup
    ? setup.setupTypes.includes(SetupType.srMpls) &&
      (find(setup.tlvs, 'srCapability') ?? find(tlvs, 'srCapability'))
    : find(tlvs, 'srCapability');
  return {
    keepalive,
    deadTimer,
    stateful: stateful !== undefined,
    update: stateful?.update === true,
    instantiation: stateful?.instantiation === true,
    segmentRouting: Boolean(sr),
    msd: sr && !sr.unlimitedDepth && sr.msd > 0 ? sr.msd : undefined,
    associationTypes: find(tlvs, 'associationTypes')?.types ?? [],
  };
}

export function openOf(
  capabilities: Omit<Capabilities, 'stateful' | 'segmentRouting'>,
  sessionId: number,
): Open {
  const { keepalive, deadTimer, update, instantiation, msd, associationTypes: types } = capabilities;
  const sr = { kind: 'srCapability', unlimitedDepth: msd === undefined, msd: msd ?? 0 } as const;
  const tlvs: Tlv[] = [
    { kind: 'statefulCapability', update, instantiation },
    { kind: 'pathSetupTypeCapability', setupTypes: [SetupType.srMpls], tlvs: [sr] },
  ];
  if (types.length > 0) tlvs.push({ kind: 'associationTypes', types });
  // Without the L flag, a router must not send requests for its SR Policies (RFC 9862 section 5.1).
  if (types.includes(AssociationType.srPolicy)) tlvs.push({ kind: 'srPolicyCapability', stateless: true });
  return { kind: 'open', version: VERSION, keepalive, deadTimer, sessionId, tlvs };
}

/** Why a PCE must refuse a router's Open, if it must (RFC 8664 section 5.1). */
export function faultInRouterOpen({ tlvs }: Open): PcepError | undefined {
  const setup = find(tlvs, 'pathSetupTypeCapability');
  if (!setup?.setupTypes.includes(SetupType.srMpls)) return undefined;
  const sr = find(setup.tlvs, 'srCapability') ?? find(tlvs, 'srCapability');
  if (!sr) return Errors.srCapabilityMissing;
  return sr.msd === 0 && !sr.unlimitedDepth ? Errors.zeroDepth : undefined;
}
