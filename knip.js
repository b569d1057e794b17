import manifest from './package.json' with { type: 'json' };

export default {
  ignoreDependencies: [
    // The root lists what the bundle imports, on behalf of the packages below it.
    ...Object.keys(manifest.dependencies),
    // Hoisted to the root from packages/tooling: see pnpm-workspace.yaml.
    ...['@biomejs/biome', 'esbuild', 'fast-check', 'tsx', 'vitest'],
    // The gateway imports it by a computed name, to keep it out of the bundle.
    '@bgpls/web',
    // The examples import the installed package.
    'bgpls',
  ],
  // Tests call the machine's own tools.
  exclude: ['binaries'],
  // An exported function's declaration must be able to name the types in its signature.
  ignoreExportsUsedInFile: { interface: true, type: true, class: true },
  workspaces: {
    '.': { entry: ['vitest*.config.ts'], ignore: ['bin/*'] },
    '{packages,services}/*': {
      entry: [
        'test/*.{test,live}.ts',
        'src/**/{main,worker,global-setup,test-setup}.{ts,tsx}',
        'src/{setup,build,check-imports,generate}.js',
        '{scripts,examples}/*',
      ],
    },
  },
};
