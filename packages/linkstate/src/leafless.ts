/** TLVs whose row names no leaf, so that a new row needs nothing in RESTCONF's code or in the YANG module. */
import type { RawTlv } from '@bgpls/bgp';
import { type Holder, type Row, type Table, Writer } from './codec/index.ts';
import type { DecodedRoute, Nlri } from './model/index.ts';
import { protocolOf } from './route.ts';
import { ATTRIBUTE_TABLE } from './tlvs/attribute.ts';
import { INTER_AS_LINK, NLRI_TYPES } from './tlvs/descriptors.ts';
import { briefText } from './wording/brief.ts';

export interface WordedTlv extends RawTlv {
  name?: string;
  text?: string;
}

type Rewrite = <Value extends object>(holder: Value, protocolId: number) => Value;

function worded(row: Row, value: unknown, protocolId: number): WordedTlv {
  const writer = new Writer();
  writer.protocolId = protocolId;
  row.codec.write(writer, value);
  const text = briefText(value, row.codec.wording, protocolId);
  return { code: row.code, value: writer.finish().toString('hex'), name: row.name, text };
}

/** Moves the table's leafless TLVs, at any depth, to `unknown`. Undefined if it has none, which then costs nothing. */
export function leaflessRewrite(table: Table): Rewrite | undefined {
  const steps = table.rows.flatMap((row) => {
    const inner = row.leaf !== undefined && row.codec.table && leaflessRewrite(row.codec.table);
    return row.leaf === undefined || inner ? { row, inner } : [];
  });
  if (steps.length === 0) return undefined;
  return (holder, protocolId) => {
    const result = { ...holder } as Holder;
    for (const { row, inner } of steps) {
      const value = result[row.member];
      if (value === undefined) continue;
      const items = (row.occurs === 'repeats' ? value : [value]) as object[];
      if (inner) {
        const rewritten = items.map((item) => inner(item, protocolId));
        result[row.member] = row.occurs === 'repeats' ? rewritten : rewritten[0];
      } else {
        result.unknown = [...(result.unknown ?? []), ...items.map((item) => worded(row, item, protocolId))];
        delete result[row.member];
      }
    }
    return result as typeof holder;
  };
}

const inAttribute = leaflessRewrite(ATTRIBUTE_TABLE);
const inInterAsLink = leaflessRewrite(INTER_AS_LINK.table);
const inNlri = NLRI_TYPES.flatMap(({ kind, table }) => {
  const rewrite = leaflessRewrite(table);
  return rewrite ? { kind, rewrite } : [];
});

function rewriteNlri(nlri: Nlri, protocolId: number): Nlri {
  if (nlri.kind === 'unknown' && nlri.interAsLink && inInterAsLink)
    return { ...nlri, interAsLink: inInterAsLink(nlri.interAsLink, protocolId) };
  return inNlri.find(({ kind }) => kind === nlri.kind)?.rewrite(nlri, protocolId) ?? nlri;
}

/** The route with each TLV that has no leaf among the unknown ones, as a `WordedTlv`. */
export function withLeaflessTlvsWorded({ nlri, path, linkState }: DecodedRoute): DecodedRoute {
  const protocolId = protocolOf(nlri);
  return {
    nlri: rewriteNlri(nlri, protocolId),
    path,
    linkState: linkState && inAttribute ? inAttribute(linkState, protocolId) : linkState,
  };
}
