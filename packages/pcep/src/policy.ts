/** An SR Policy's colour, preference and binding SID, in the standard form and in the vendors'. */
import type { Capabilities } from './capabilities.ts';
import { AssociationType, CISCO, type PcepObject } from './objects.ts';
import { find } from './table.ts';
import type { Tlv } from './tlvs.ts';

/** RFC 9862 section 4.5.2. */
const ORIGIN_PCEP = 10;
/** RFC 9256 section 2.7. */
export const DEFAULT_PREFERENCE = 100;

export interface PolicyAttributes {
  color?: number;
  preference?: number;
  bindingSid?: number;
}

export function isPolicyAssociation(associationType: number): boolean {
  return Object.values<number>(AssociationType).includes(associationType);
}

/** Of one path's objects. The association's values come first. */
export function policyAttributesOf(objects: readonly PcepObject[]): PolicyAttributes {
  const associated = objects.flatMap((object) =>
    'associationType' in object && isPolicyAssociation(object.associationType) ? (object.tlvs ?? []) : [],
  );
  const cisco = objects.flatMap((object) => (object.kind === 'vendorInformation' ? (object.tlvs ?? []) : []));
  const own = find(objects, 'lsp')?.tlvs ?? [];
  const colored = [...associated, ...own, ...cisco].find((tlv) => 'color' in tlv);
  const bound = own.find((tlv) => 'label' in tlv && !('remove' in tlv));
  return {
    color: colored && 'color' in colored ? colored.color : undefined,
    preference: (find(associated, 'preference', 'juniperPreference') ?? find(cisco, 'preference'))
      ?.preference,
    bindingSid: bound && 'label' in bound ? bound.label : undefined,
  };
}

/** A router that has not offered the standard association is taken to know only the vendors' TLV. */
export function bindingTlv(label: number, { associationTypes }: Pick<Capabilities, 'associationTypes'>): Tlv {
  return associationTypes.includes(AssociationType.srPolicy)
    ? { kind: 'binding', bindingType: 0, label }
    : { kind: 'vendorBinding', label };
}

export interface CandidatePath {
  headEnd: string;
  endpoint: string;
  color: number;
  preference: number;
}

/**
 * The objects that give a path its colour, for a router with these association types. An association may go only to a
 * router that has offered its type (RFC 9862 section 4). Cisco's object is optional, so any other router can skip it.
 */
export function colorObjects(
  { headEnd: source, endpoint, color, preference }: CandidatePath,
  { associationTypes }: Pick<Capabilities, 'associationTypes'>,
): { associations: PcepObject[]; vendor: PcepObject[] } {
  const kind = source.includes(':') ? 'ipv6Association' : 'ipv4Association';
  // The candidate paths of one policy differ in their preference, so that tells them apart, also after a restart.
  const id = { origin: ORIGIN_PCEP, asn: 0, originator: '::', discriminator: preference };
  const standard: Tlv[] = [
    { kind: 'extendedAssociationId', color, endpoint },
    { kind: 'candidatePathId', ...id },
    { kind: 'preference', preference },
  ];
  const juniper: Tlv[] = [
    { kind: 'juniperAssociationId', color, endpoint },
    { kind: 'juniperCandidatePathId', ...id },
    { kind: 'juniperPreference', preference },
  ];
  const cisco: PcepObject = {
    kind: 'vendorInformation',
    enterprise: CISCO,
    tlvs: [
      { kind: 'color', color },
      { kind: 'preference', preference },
    ],
  };
  if (associationTypes.includes(AssociationType.srPolicy)) {
    const associationType = AssociationType.srPolicy;
    return { associations: [{ kind, associationType, id: 1, source, tlvs: standard }], vendor: [cisco] };
  }
  if (!associationTypes.includes(AssociationType.juniper)) return { associations: [], vendor: [cisco] };
  const associationType = AssociationType.juniper;
  return { associations: [{ kind, associationType, id: 0, source, tlvs: juniper }], vendor: [] };
}
