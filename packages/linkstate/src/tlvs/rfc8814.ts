/** Maximum SID depth (RFC 8814). */
import { field, rowsOf, struct, u8, worded } from '../codec/index.ts';
import type { LinkStateAttributes, Msd } from '../model/index.ts';

const { merges } = rowsOf<LinkStateAttributes>('RFC 8814');

const MSD_TYPES = new Map([
  [1, 'MPLS labels'],
  [2, 'readable labels'],
  [41, 'segments left'],
  [42, 'end pop'],
  [44, 'H.Encaps'],
  [45, 'end D'],
]);

const msd = worded(struct<Msd>(field('type', u8), field('value', u8)), {
  brief: ({ type, value }) => `${MSD_TYPES.get(type) ?? `type ${type}`}: ${value}`,
});

export const nodeRows = [merges(266, 'Node MSD', 'nodeMsds', msd, 'segment-routing/node-msd')];

export const linkRows = [merges(267, 'Link MSD', 'linkMsds', msd, 'sr-attribute/link-msd')];
