/** TLVs of the drafts before RFC 9085, in the form that OpenDaylight's 2018 model reads. */
import {
  field,
  flagsField,
  ipv4,
  ipv6,
  listedIn,
  type Part,
  type Row,
  reserved,
  rowsOf,
  sequence,
  struct,
  table,
  tlvs,
  topBit,
  u8,
  u16,
  u32,
} from '../codec/index.ts';
import { bindingSidFlags } from '../flags.ts';
import type { BindingSid, EroHop, Ipv6PrefixSid, PrefixAttributes } from '../model/index.ts';
import { sidHolderRows } from './rfc9085.ts';

const prefix = rowsOf<PrefixAttributes>('SR draft');
const binding = rowsOf<BindingSid>('SR draft');

const HOP_FORMS = {
  IPv4: field('address', ipv4),
  IPv6: field('address', ipv6),
  Unnumbered: sequence<EroHop>(field('address', ipv4), field('interfaceId', u32)),
};

function formOf(hop: EroHop): keyof typeof HOP_FORMS {
  if (hop.interfaceId !== undefined) return 'Unnumbered';
  return hop.address.includes(':') ? 'IPv6' : 'IPv4';
}

function eroRow(code: number, form: keyof typeof HOP_FORMS, backup: boolean): Row {
  const role: Part<EroHop> = {
    read(_reader, hop) {
      hop.backup = backup;
    },
    // The code says it.
    write: () => undefined,
  };
  const hop = struct<EroHop>(role, field('loose', topBit), reserved(3), HOP_FORMS[form]);
  return binding.repeats(code, `${form}${backup ? ' Backup' : ''} ERO`, 'eroHops', hop, undefined, {
    owns: (item) => item.backup === backup && formOf(item) === form,
  });
}

const ipv6PrefixSid = struct<Ipv6PrefixSid>(field('flags', u16), field('algorithm', u8));
const ipv6PrefixSidRow = prefix.repeats(
  1169,
  'IPv6 Prefix SID',
  'ipv6PrefixSids',
  ipv6PrefixSid,
  'ipv6-sr-prefix',
);

const bindingRows = [
  ...sidHolderRows,
  ipv6PrefixSidRow,
  // At the top level, 1162 is the SRv6 Locator.
  binding.once(1162, 'ERO Metric', 'eroMetric', u32),
  eroRow(1163, 'IPv4', false),
  eroRow(1164, 'IPv6', false),
  eroRow(1165, 'Unnumbered', false),
  eroRow(1166, 'IPv4', true),
  eroRow(1167, 'IPv6', true),
  eroRow(1168, 'Unnumbered', true),
];

const inBinding = table('Binding SID', listedIn('binding-sub-tlvs', bindingRows));

const bindingSid = struct<BindingSid>(
  field('weight', u8),
  flagsField(bindingSidFlags),
  reserved(2),
  tlvs(inBinding),
);

export const prefixRows = [
  prefix.repeats(1160, 'Binding SID', 'bindingSids', bindingSid, 'sr-binding-sid-labels', {
    tentative: true,
  }),
  ipv6PrefixSidRow,
];
