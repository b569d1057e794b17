// It imports nothing, so that the page can use it.

export const ROUTE_TYPES = {
  local: "on one of the router's own interfaces",
  'level-1': 'IS-IS, within the level 1 area',
  'level-2': 'IS-IS level 2',
  'level-1-inter-area': 'IS-IS, leaked down into level 1',
  attached: 'IS-IS, the default route to the nearest routers with the attached bit',
  'intra-area': 'OSPF, within an area',
  'inter-area': 'OSPF, from a summary',
  'external-1': 'OSPF external, type 1',
  'external-2': 'OSPF external, type 2',
  'nssa-1': 'OSPF NSSA external, type 1',
  'nssa-2': 'OSPF NSSA external, type 2',
  redistributed: 'the router has it from outside the IGP',
  summary: 'the router summarises it, and drops what no longer prefix covers',
  'unseen-area': 'the router has it from an area or level that the feed lacks',
} as const;

export type RouteType = keyof typeof ROUTE_TYPES;
