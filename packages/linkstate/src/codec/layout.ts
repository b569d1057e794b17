/**
 * What the decoded model leaves out because it means nothing: the order of TLVs, the widths that the router chose, and
 * reserved bits. A decoder that is given an empty layout fills it, and an encoder that is given it back writes the very
 * same octets. Without one, decoding records nothing and encoding takes the usual form.
 */
export type Layout = number[];

/** How a TLV was held, as a layout records it after the TLV's code. A count of values stands for a decoded one. */
export const UNKNOWN = -1;
export const UNDECODED = -2;
/** In place of a code: no more TLVs. */
export const END_OF_TLVS = -1;
