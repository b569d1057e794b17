/** Application-specific link attributes (RFC 9294). */
import { type Part, type Row, rowsOf, struct, type Table, tlvs } from '../codec/index.ts';
import { standardApplications as applicationNames } from '../flags.ts';
import type { AdjacencyAttributes, ApplicationAttributes } from '../model/index.ts';
import { asFlags } from '../wording/forms.ts';

const { repeats } = rowsOf<AdjacencyAttributes>('RFC 9294');

/** The RFC asks for masks of 0, 4 or 8 octets. Routers that copy them from IS-IS send other lengths, which are as clear. */
const masks: Part<ApplicationAttributes> = {
  read(reader, target) {
    const standardLength = reader.u8();
    const userLength = reader.u8();
    reader.note(reader.u16());
    target.standardApplications = reader.hex(standardLength);
    target.userApplications = reader.hex(userLength);
  },
  write(writer, { standardApplications, userApplications }) {
    writer.uint(standardApplications.length / 2, 1);
    writer.uint(userApplications.length / 2, 1);
    writer.uint(writer.recall(0), 2);
    writer.hex(standardApplications + userApplications);
  },
  members: { standardApplications: asFlags(applicationNames) },
};

export function applicationRow(attributes: Table): Row {
  const value = struct<ApplicationAttributes>(masks, tlvs(attributes));
  return repeats(1122, 'Application-Specific Link Attributes', 'applicationAttributes', value, 'asla-metric');
}
