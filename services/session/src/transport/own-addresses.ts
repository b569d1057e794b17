import { networkInterfaces } from 'node:os';

const MAX_ADDRESSES = 16;

/** The addresses at which a router can reach a socket that is bound to `bound`, IPv4 first. */
export function dialableAddresses(bound: string): string[] {
  if (bound !== '0.0.0.0' && bound !== '::') return [bound];
  const own = Object.values(networkInterfaces())
    .flatMap((addresses) => addresses ?? [])
    .filter(({ family, scopeid }) => (family === 'IPv4' || bound === '::') && !scopeid)
    .sort((a, b) => a.family.localeCompare(b.family));
  const external = own.filter(({ internal }) => !internal);
  return (external.length > 0 ? external : own).slice(0, MAX_ADDRESSES).map(({ address }) => address);
}
