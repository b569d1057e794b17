/** Maximum SID depth (RFC 8814). */
import { field, rowsOf, struct, u8 } from '../codec/index.ts';
import type { LinkStateAttributes, Msd } from '../model/index.ts';

const { merges } = rowsOf<LinkStateAttributes>('RFC 8814');

const msd = struct<Msd>(field('type', u8), field('value', u8));

export const nodeRows = [merges(266, 'Node MSD', 'nodeMsds', msd, 'segment-routing/node-msd')];

export const linkRows = [merges(267, 'Link MSD', 'linkMsds', msd, 'sr-attribute/link-msd')];
