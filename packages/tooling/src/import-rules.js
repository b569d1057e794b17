import { dirname, join } from 'node:path';

/** From the top down. A package may import only those of later rows. */
const LAYERS = [
  ['e2e', 'bench', 'tooling'],
  ['testkit'],
  ['cli'],
  ['session', 'rib', 'gateway', 'history', 'alto', 'pce'],
  ['web', 'simulator', 'archive'],
  ['client', 'capture', 'servers'],
  ['api'],
  ['config'],
  ['graph', 'odl'],
  ['restconf', 'http'],
  ['bus'],
  ['store'],
  ['runtime', 'transport'],
  ['linkstate', 'pcep'],
  ['bgp'],
];

/** Tests and benchmarks may look behind the product's back. */
const UNSHIPPED = ['e2e', 'bench', 'tooling', 'testkit'];

const SOLE_IMPORTERS = new Map([
  ['nats', 'bus'],
  ['ioredis', 'store'],
  ['koffi', 'transport'],
  ['pino', 'runtime'],
  ['prom-client', 'runtime'],
]);

const PURE = ['bgp', 'pcep', 'linkstate', 'restconf', 'odl', 'config', 'graph'];
const IMPURE_IMPORT = /^(node:(fs|dgram|http|https|tls|child_process|timers)\b|@bgpls\/(bus|store|runtime$))/;

// ALTO shows that the public client is enough for a downstream service.
const ALTO_IMPORTS = ['client', 'graph', 'http', 'runtime', 'bgp'];

const IMPORT = /^(?:import|export)\s[^;'"]*?['"]([^'"]+)['"](?: with .*)?;|\bimport\(['"]([^'"]+)['"]\)/gm;

const layerOf = (name) => LAYERS.findIndex((layer) => layer.includes(name));

function faultOf(file, specifier) {
  const [parent, own] = file.split('/');
  if (layerOf(own) < 0) return `${own} has no layer in import-rules.js`;
  if (specifier.startsWith('.')) {
    const target = join(dirname(file), specifier);
    const stays = target.startsWith(`${parent}/${own}/`) || target === 'package.json' || own === 'tooling';
    return stays ? undefined : 'a relative import must stay in its package';
  }
  if (PURE.includes(own) && IMPURE_IMPORT.test(specifier)) return `${own} is pure`;
  const [scope, name] = specifier.split('/');
  if (scope !== '@bgpls') {
    const owner = SOLE_IMPORTERS.get(scope) ?? own;
    return owner === own || UNSHIPPED.includes(own) ? undefined : `only ${owner} may import it`;
  }
  if (own === 'alto' && !ALTO_IMPORTS.includes(name)) return 'alto is built on the public client';
  return layerOf(name) > layerOf(own) ? undefined : `${name} is not below ${own}`;
}

/** What is wrong with the imports of a source file, whose path is relative to the root. */
export function importFaults(file, source) {
  return [...source.matchAll(IMPORT)].flatMap(([, declared, dynamic]) => {
    const fault = faultOf(file, declared ?? dynamic);
    return fault ? [`${file} imports ${declared ?? dynamic}: ${fault}`] : [];
  });
}

/** Files that import each other, however indirectly and if only for types. `sources` maps a path to its text. */
export function importCircles(sources) {
  const circles = [];
  const done = new Set();
  const visit = (file, trail) => {
    if (trail.includes(file))
      circles.push(`a circle: ${[...trail.slice(trail.indexOf(file)), file].join(' -> ')}`);
    if (trail.includes(file) || done.has(file)) return;
    for (const [, specifier] of (sources.get(file) ?? '').matchAll(IMPORT)) {
      if (specifier?.startsWith('.')) visit(join(dirname(file), specifier), [...trail, file]);
    }
    done.add(file);
  };
  for (const file of sources.keys()) visit(file, []);
  return circles;
}
