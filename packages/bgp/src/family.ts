export interface Family {
  afi: number;
  safi: number;
}

/** RFC 9552 section 5.2. */
export const LINK_STATE_FAMILY: Readonly<Family> = { afi: 16_388, safi: 71 };

export function isLinkState(family: Family): boolean {
  return family.afi === LINK_STATE_FAMILY.afi && family.safi === LINK_STATE_FAMILY.safi;
}
