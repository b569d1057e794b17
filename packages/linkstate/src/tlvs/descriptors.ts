/** The NLRI types that are made of TLVs, each with its table. */
import {
  inOwnModule,
  OWN_MODULE,
  type Row,
  rowsOf,
  struct,
  type Table,
  table,
  tlvs,
} from '../codec/index.ts';
import type { LinkNlri, Nlri, NodeDescriptors, TeLspNlri, UnknownNlri } from '../model/index.ts';
import * as interAs from './draft-inter-as.ts';
import * as rfc9086 from './rfc9086.ts';
import * as rfc9514 from './rfc9514.ts';
import * as rfc9552 from './rfc9552-descriptors.ts';
import * as rfc9857 from './rfc9857.ts';

export type DescribedNlri = Exclude<Nlri, TeLspNlri | UnknownNlri>;

export interface NlriType {
  type: number;
  kind: DescribedNlri['kind'];
  source: string;
  table: Table;
  /** The NLRI before any of its TLVs is read. */
  begin(protocolId: number, identifier: string): DescribedNlri;
}

export const LOCAL_NODE_TLV = 256;

const { once } = rowsOf<LinkNlri>('RFC 9552');

const nodeDescriptors = struct<NodeDescriptors>(
  tlvs(
    table(
      'Node descriptors',
      [...rfc9552.nodeDescriptorRows, ...rfc9086.nodeDescriptorRows, ...rfc9857.nodeDescriptorRows],
      'distinct',
    ),
  ),
);

function nlriTable(title: string, localLeaf: string, rows: Row[]): Table {
  const local = once(LOCAL_NODE_TLV, 'Local Node Descriptors', 'local', nodeDescriptors, localLeaf);
  return table(title, [local, ...rows], 'ascending');
}

const remote = once(257, 'Remote Node Descriptors', 'remote', nodeDescriptors, 'remote-node-descriptors');

/** Stands for a descriptor until its TLV is read, and stays if there is none. */
export const NO_DESCRIPTORS: NodeDescriptors = Object.freeze({});

function prefixType(type: number, ipVersion: 4 | 6): NlriType {
  const rows = rfc9552.prefixDescriptorRows(ipVersion === 4 ? 4 : 16);
  return {
    type,
    kind: 'prefix',
    source: 'RFC 9552',
    table: nlriTable(`IPv${ipVersion} Prefix NLRI`, 'advertising-node-descriptors', rows),
    begin: (protocolId, identifier) => ({
      kind: 'prefix',
      protocolId,
      identifier,
      ipVersion,
      local: NO_DESCRIPTORS,
    }),
  };
}

/** By type, from 1 on. */
export const NLRI_TYPES: readonly NlriType[] = [
  {
    type: 1,
    kind: 'node',
    source: 'RFC 9552',
    table: nlriTable('Node NLRI', 'node-descriptors', []),
    begin: (protocolId, identifier) => ({ kind: 'node', protocolId, identifier, local: NO_DESCRIPTORS }),
  },
  {
    type: 2,
    kind: 'link',
    source: 'RFC 9552',
    table: nlriTable('Link NLRI', 'local-node-descriptors', [remote, ...rfc9552.linkDescriptorRows]),
    begin: (protocolId, identifier) => ({
      kind: 'link',
      protocolId,
      identifier,
      local: NO_DESCRIPTORS,
      remote: NO_DESCRIPTORS,
    }),
  },
  prefixType(3, 4),
  prefixType(4, 6),
  {
    type: 5,
    kind: 'sr-policy',
    source: 'RFC 9857',
    table: nlriTable('SR Policy Candidate Path NLRI', OWN_MODULE, [rfc9857.candidatePathRow]),
    begin: (protocolId, identifier) => ({ kind: 'sr-policy', protocolId, identifier, local: NO_DESCRIPTORS }),
  },
  {
    type: 6,
    kind: 'srv6-sid',
    source: 'RFC 9514',
    table: nlriTable('SRv6 SID NLRI', 'srv6-node-descriptors', [
      { ...rfc9552.topologyRow, leaf: OWN_MODULE },
      rfc9514.sidInformationRow,
    ]),
    begin: (protocolId, identifier) => ({ kind: 'srv6-sid', protocolId, identifier, local: NO_DESCRIPTORS }),
  },
];

/** Of kind `unknown`, in the member `interAsLink`. */
export const INTER_AS_LINK = {
  type: 7,
  source: interAs.SOURCE,
  table: nlriTable('Inter-AS Link NLRI', OWN_MODULE, [
    ...inOwnModule(rfc9552.linkDescriptorRows),
    ...interAs.descriptorRows,
  ]),
};

export const NLRI_TABLES = [...NLRI_TYPES, INTER_AS_LINK].map((type) => type.table);
