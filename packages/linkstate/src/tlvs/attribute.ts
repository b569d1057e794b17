/** The table of the link-state attribute, put together from the rows of each RFC. */
import { inOwnModule, listedIn, type Row, type Table, table } from '../codec/index.ts';
import type { NlriKind } from '../model/index.ts';
import * as draft from './draft-segment-routing.ts';
import * as rfc8571 from './rfc8571.ts';
import * as rfc8814 from './rfc8814.ts';
import * as rfc9085 from './rfc9085.ts';
import * as rfc9086 from './rfc9086.ts';
import * as rfc9104 from './rfc9104.ts';
import * as rfc9294 from './rfc9294.ts';
import * as rfc9351 from './rfc9351.ts';
import * as rfc9514 from './rfc9514.ts';
import * as rfc9552 from './rfc9552.ts';
import * as rfc9857 from './rfc9857.ts';

// No table holds itself, so however a message nests its TLVs, decoding goes only a few levels deep.
const trafficEngineering = [
  ...rfc9552.trafficEngineeringRows,
  ...rfc8571.trafficEngineeringRows,
  ...rfc9104.trafficEngineeringRows,
];

const adjacency = [
  ...trafficEngineering,
  ...rfc9085.adjacencyRows,
  ...rfc9514.adjacencyRows,
  rfc9294.applicationRow(
    table('Application-Specific Link Attributes', inOwnModule(trafficEngineering, [1089, 1090, 1091, 1093])),
  ),
];

const inRange = table('Range', listedIn('sub-tlvs', [...rfc9085.sidHolderRows, ...draft.prefixRows]));

function group(kind: NlriKind, title: string, rows: Row[]): Table & { kind: NlriKind } {
  return { ...table(title, rows), kind };
}

/** By the kind of NLRI that they are meant for. */
export const ATTRIBUTE_GROUPS = [
  group('node', 'Node attributes', [
    ...rfc9552.nodeRows,
    ...rfc8814.nodeRows,
    ...rfc9085.nodeRows,
    ...rfc9351.nodeRows,
    ...rfc9514.nodeRows,
  ]),
  group('link', 'Link attributes', [
    ...adjacency,
    ...rfc9552.linkRows,
    ...rfc8814.linkRows,
    ...rfc9086.linkRows,
    rfc9085.bundleMemberRow(
      table('L2 Bundle Member Attributes', inOwnModule(adjacency, [1096, 1106, 1107, 1108, 1122, 1173])),
    ),
  ]),
  group('prefix', 'Prefix attributes', [
    ...rfc9552.prefixRows,
    ...rfc9085.prefixRows(inRange),
    ...rfc9351.prefixRows,
    ...rfc9514.prefixRows,
    ...draft.prefixRows,
  ]),
  group('srv6-sid', 'SRv6 SID attributes', rfc9514.sidRows),
  group('sr-policy', 'SR Policy attributes', rfc9857.policyRows),
];

/** Any TLV may come with any NLRI (RFC 9552 section 8.2.2). */
export const ATTRIBUTE_TABLE = table(
  'Link-state attribute',
  ATTRIBUTE_GROUPS.flatMap(({ rows }) => rows),
);

/** The members of the attribute that have a meaning on that kind of NLRI. */
export function membersMeantFor(kind: NlriKind): Set<string> {
  const rows = ATTRIBUTE_GROUPS.flatMap((group) =>
    group.rows.filter((row) => group.kind === kind || row.alsoOn === kind),
  );
  return new Set(rows.map((row) => row.member));
}
