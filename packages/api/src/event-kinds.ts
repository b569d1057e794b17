/** Each kind of event, with what it tells of. */
export const EVENT_KINDS = {
  'link-down': 'a link that went, until its return',
  'router-down': 'a router that went, with its links',
  'feed-lost': 'a peer that went, until its routes are back',
  'feed-loaded': "a peer's first routes",
  added: 'new routers and links',
  'metric-changed': "a link's IGP metric",
  finding: 'findings that appear or clear',
  'path-moved': 'a path that the PCE moved',
} as const;

export type EventKind = keyof typeof EVENT_KINDS;

export const EVENT_KIND_NAMES = Object.keys(EVENT_KINDS) as [EventKind, ...EventKind[]];
