/** Writes docs/tlvs.md from the TLV table. */
import { markdownTable } from '@bgpls/testkit/markdown';
import { OWN_MODULE, type Row, type Table } from '../src/codec/index.ts';
import { ATTRIBUTE_GROUPS } from '../src/tlvs/attribute.ts';
import { INTER_AS_LINK, NLRI_TABLES, NLRI_TYPES } from '../src/tlvs/descriptors.ts';
import { withNested } from '../src/tlvs/index.ts';

export const PAGE_FILE = new URL('../../../docs/tlvs.md', import.meta.url);

const INTRODUCTION = `# NLRIs and TLVs

<!-- Generated from the TLV table by \`npm run generate\`. Do not edit. -->

Every NLRI and TLV that bgpls decodes.

- **Member** is its name in a decoded route, as \`bgpls/client\` and \`bgpls decode --json\` give it. \`linkstate.proto\` has
  the same names in snake case. \`[]\` marks a TLV that may repeat: all instances are kept, in wire order.
- **RESTCONF** is its node in a route, below the parent's container. What that node cannot hold, such as a second
  instance, is in module \`bgpls\`; see [OpenDaylight compatibility](opendaylight.md).
- **SR draft** and **TE draft** are the drafts before RFC 9085 and RFC 9857, in the form that OpenDaylight reads.
  **Inter-AS draft** is draft-ietf-idr-bgpls-inter-as-topology-ext.

Any other TLV is kept in \`unknown\`, with its code and octets. A TLV listed here that has the wrong size or an impossible
value, or that repeats where it may not, is kept in \`undecoded\`; see [Errors](errors.md).

Not decoded: BGP-LS-VPN (SAFI 72), S-BFD Discriminators (TLV 1032, RFC 9247), and the contents of opaque TLVs.`;

const INTER_AS_NOTE = `Subjects and filters depend on the kinds, so no kind is ever added. An inter-AS link is of kind \`unknown\`, with its type
and octets, and has its decoded form beside them: in the member \`interAsLink\`, and in RESTCONF in \`bgpls:inter-as-link\` and
\`link-attributes\`. A subscription that filters by protocol, instance or area does not get it.`;

const ADDING = `## Adding a TLV

1. Give the member and its type in \`packages/linkstate/src/model/\`.
2. Write the row in \`packages/linkstate/src/tlvs/rfcNNNN.ts\`: code, name, member and codec. A \`label\`, and a codec that is
   \`worded\`, say how it reads for people.
3. If that file is new, put its rows in \`attribute.ts\` beside it, under the kind of NLRI that they are meant for.
4. Add the field to \`packages/bus/proto/bgpls/v1/linkstate.proto\`.

Then run \`npm run generate\`. The codecs, the random tests, this page, \`bgpls decode\`, \`/api/v1\` and the topology page follow
from the row. RESTCONF keeps the TLV in \`bgpls:unknown-tlv\`, where it was before, and adds its \`name\` and its value as
\`text\`. To give it a node of its own there, name the leaf in the row, and write it in \`packages/odl\`.`;

function nlriTypes(): string {
  return markdownTable(
    ['Type', 'NLRI', 'Defined in', 'Kind'],
    [
      ...NLRI_TYPES.map(({ type, table, source, kind }) => [
        type,
        link(table.title, table),
        source,
        `\`${kind}\``,
      ]),
      [5, 'IPv4 TE-LSP, if the length is 21', 'TE draft', '`te-lsp`'],
      [6, 'IPv6 TE-LSP, if the length is 45 and it is no SRv6 SID', 'TE draft', '`te-lsp`'],
      [
        INTER_AS_LINK.type,
        link(INTER_AS_LINK.table.title, INTER_AS_LINK.table),
        INTER_AS_LINK.source,
        '`unknown`',
      ],
      ['other', 'Kept as a route, with its octets', 'RFC 9552', '`unknown`'],
    ],
  );
}

function link(text: string, table: Table): string {
  return `[${text}](#${table.title.toLowerCase().replaceAll('.', '').replaceAll(' ', '-')})`;
}

function cells({ code, name, source, member, occurs, codec, leaf }: Row): (string | number)[] {
  const leaves = (leaf ?? 'bgpls:unknown-tlv').split(', ').map((path) => `\`${path}\``);
  return [
    code,
    codec.table?.rows.length ? link(name, codec.table) : name,
    source,
    `\`${member}${occurs === 'once' ? '' : '[]'}\``,
    leaf === OWN_MODULE ? 'module `bgpls`' : leaves.join(', '),
  ];
}

function sections(tables: Table[]): string[] {
  return tables
    .filter((table) => table.rows.length > 0)
    .flatMap((table) => [
      `### ${table.title}`,
      markdownTable(['Code', 'TLV', 'Defined in', 'Member', 'RESTCONF'], table.rows.map(cells)),
    ]);
}

export function tlvPage(): string {
  const parts = [
    INTRODUCTION,
    '## NLRIs',
    nlriTypes(),
    INTER_AS_NOTE,
    ...sections(withNested(NLRI_TABLES)),
    '## The link-state attribute',
    'The groups follow the kind of NLRI that a TLV is meant for, but each TLV is decoded on any kind.',
    ...sections(ATTRIBUTE_GROUPS),
    '## Sub-TLVs',
    ...sections(withNested(ATTRIBUTE_GROUPS).slice(ATTRIBUTE_GROUPS.length)),
    ADDING,
  ];
  return `${parts.join('\n\n')}\n`;
}

export function generate(): { file: URL; text: string } {
  return { file: PAGE_FILE, text: tlvPage() };
}
