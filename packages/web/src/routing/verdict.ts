import type { Trace } from '@bgpls/api';

export function traceVerdict({ address, outcome, steps, loop = [] }: Trace): string {
  const where = (action: Trace['steps'][number]['action']): string =>
    steps.flatMap((step) => (step.action === action ? step.node.name : [])).join(', ');
  const ending = {
    loop: `loops: ${[...loop, ...loop.slice(0, 1)].map(({ name }) => name).join(' → ')}`,
    'black-hole': `is dropped at ${where('drops')}`,
    unknown: where('unknown')
      ? `cannot be followed beyond ${where('unknown')}`
      : 'takes too many branches to follow them all',
    leaves: `leaves the IGP at ${where('leaves')}`,
    delivered: `is delivered at ${where('delivers')}`,
  }[outcome];
  return `Traffic to ${address} ${ending}.`;
}
