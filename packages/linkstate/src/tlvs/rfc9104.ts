/** Extended administrative groups (RFC 9104). */
import { extendedAdminGroup, rowsOf } from '../codec/index.ts';
import type { TrafficEngineering } from '../model/index.ts';

const { once } = rowsOf<TrafficEngineering>('RFC 9104');

export const trafficEngineeringRows = [
  once(
    1173,
    'Extended Administrative Group',
    'extendedAdminGroup',
    extendedAdminGroup,
    'extended-admin-group',
    { label: 'Extended admin groups' },
  ),
];
