import { EVENT_KIND_NAMES } from '@bgpls/api/event-kinds';
import type { Flag } from '@bgpls/runtime/base';

export const flags = [
  {
    name: 'history-days',
    type: 'number',
    default: 30,
    min: 0.0001,
    max: 3650,
    placeholder: 'days',
    description: 'for how long the history is kept',
  },
  {
    name: 'history-megabytes',
    type: 'integer',
    default: 1024,
    min: 1,
    description: 'size limit of the history',
  },
  { name: 'webhook', type: 'secret', description: 'URL to which alerts are posted, or several with spaces' },
  { name: 'webhook-key', type: 'secret', description: 'key with which alerts are signed' },
  {
    name: 'alert-kinds',
    type: 'list',
    placeholder: 'kinds',
    description: `alert only for these, and not for all but added and metric-changed: ${EVENT_KIND_NAMES.join(', ')}`,
  },
  {
    name: 'alert-areas',
    type: 'list',
    placeholder: 'areas',
    description: 'alert only for these areas, and for the feeds',
  },
  { name: 'link-metrics', type: 'switch', description: 'give the metric bgpls_link_up for each link' },
  {
    name: 'nats-replicas',
    type: 'integer',
    default: 1,
    min: 1,
    max: 5,
    description: 'JetStream replicas of each stream',
  },
] as const satisfies readonly Flag[];
