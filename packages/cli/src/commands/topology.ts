import type { Command } from 'commander';
import { checkFlags, pathFlags, tableFlags } from '../operator/analysis/flags.ts';
import { addOperatorCommand } from '../operator/command.ts';
import { exportFlags } from '../operator/export/flags.ts';
import { linkFlags, listFlags, searchFlags, watchFlags } from '../operator/topology/flags.ts';
import { backup } from '../operator/what-if/flags.ts';

const ROUTER = 'A router is given by host name, router ID, system ID or address.';
const NOT_FRESH = 'Exits with 3 if the topology is stale or out of date.';

export function registerLists(program: Command): void {
  addOperatorCommand(program, {
    usage: 'nodes [router]',
    description: 'list the routers, or show every attribute of one',
    flags: listFlags,
    notes: `${ROUTER} ${NOT_FRESH}`,
    examples: [
      'bgpls nodes --area 0.0.0.1',
      'bgpls nodes r0',
      "bgpls nodes --json | jq -r '.[] | select(.overloaded).name'",
    ],
    load: async () => (await import('../operator/topology/lists.ts')).showNodes,
  });
  addOperatorCommand(program, {
    usage: 'links [router]',
    description: 'list the links, or those that leave one router',
    flags: linkFlags,
    notes: `Each direction of a link has its own line. ${ROUTER} ${NOT_FRESH}`,
    examples: ['bgpls links r0 --wide', 'bgpls links --match 10.64.0.9'],
    load: async () => (await import('../operator/topology/lists.ts')).showLinks,
  });
  addOperatorCommand(program, {
    usage: 'prefixes [router]',
    description: 'list the prefixes, or those of one router',
    flags: listFlags,
    notes: `${ROUTER} ${NOT_FRESH}`,
    examples: ['bgpls prefixes r0', 'bgpls prefixes --match /32 --area "IS-IS L2"'],
    load: async () => (await import('../operator/topology/lists.ts')).showPrefixes,
  });
  addOperatorCommand(program, {
    usage: 'search <text>',
    description: 'find routers, links and prefixes by name, address or SID',
    flags: searchFlags,
    notes: `An address also finds the prefixes that cover it, and a label the prefix that has it at any router. Exits with 2 if nothing matches. ${NOT_FRESH}`,
    examples: ['bgpls search 10.64.0.9', 'bgpls search 16005 --kind prefix'],
    load: async () => (await import('../operator/topology/search.ts')).search,
  });
}

export function registerAnalysis(program: Command): void {
  addOperatorCommand(program, {
    usage: 'path <from> <to>',
    description: 'compute a constrained path and its segments',
    flags: pathFlags,
    notes: `${ROUTER} A list takes commas, or the flag again. Exits with 2 if there is no path, and with 3 if the topology is stale or out of date.`,
    examples: [
      'bgpls path r0 r20',
      'bgpls path r0 r20 --metric delay --bandwidth 10G --exclude-nodes r5,r6',
      'bgpls path r0 r20 --disjoint link --dataplane srv6',
    ],
    load: async () => (await import('../operator/analysis/path.ts')).showPath,
  });
  addOperatorCommand(program, {
    usage: 'routes <router> [address]',
    description: "show a router's routing table, or its route to one address",
    flags: [backup, ...tableFlags],
    notes: `The routes are those that IS-IS and OSPF give it. ${ROUTER} Exits with 2 if there is no route. ${NOT_FRESH}`,
    examples: ['bgpls routes r0', 'bgpls routes r0 10.0.0.21', 'bgpls routes r0 --backup link'],
    load: async () => (await import('../operator/analysis/routes.ts')).showRoutes,
  });
  addOperatorCommand(program, {
    usage: 'trace <router> <address>',
    description: "follow plain traffic through the routers' tables, down every branch",
    flags: tableFlags,
    notes: `In place of the address, a router's name stands for its router ID. Exits with 2 for a loop or a black hole. ${NOT_FRESH}`,
    examples: ['bgpls trace r0 10.0.0.21', 'bgpls trace r0 r20'],
    load: async () => (await import('../operator/analysis/routes.ts')).showTrace,
  });
  addOperatorCommand(program, {
    usage: 'check',
    description: 'look for faults and weak points in the network',
    flags: checkFlags,
    notes:
      'Finds one-way links, asymmetric metrics, duplicate router IDs, host names and subnets, clashing prefix ' +
      'SIDs, indexes outside an SRGB, overloaded routers, networks in pieces, routers or links whose loss ' +
      'would split the network, and oddities of the feed. ' +
      'Exits with 2 if it finds an error, and with 3 if the topology is stale or out of date.',
    examples: ['bgpls check', "bgpls check --json | jq -r '.findings[].message'"],
    load: async () => (await import('../operator/analysis/check.ts')).runChecks,
  });
}

export function registerFeeds(program: Command): void {
  addOperatorCommand(program, {
    usage: 'watch',
    description: 'print changes as they happen, with old and new values',
    flags: watchFlags,
    notes: 'If the connection is lost, it warns that changes are missed, and connects again.',
    examples: ['bgpls watch --events', 'bgpls watch --kind link', 'bgpls watch --json >> changes.jsonl'],
    load: async () => (await import('../operator/topology/watch.ts')).watch,
  });
  addOperatorCommand(program, {
    usage: 'export',
    description: 'write the topology as JSON, GraphML, DOT or CSV',
    flags: exportFlags,
    notes: NOT_FRESH,
    examples: [
      'bgpls export > topology.json',
      'bgpls export --format dot | dot -Tsvg > topology.svg',
      'bgpls export --format csv --table prefixes > prefixes.csv',
    ],
    load: async () => (await import('../operator/export/index.ts')).exportTopology,
  });
}
