packages:
  - packages/*
  - services/*

# Tools live in packages/tooling, as a git install of the root would fetch the root's devDependencies.
publicHoistPattern:
  - "@biomejs/biome"
  - "@types/node"
  - esbuild
  - fast-check
  - tsx
  - typescript
  - vitest

# The test kit and the packages it serves depend on each other, for tests only.
ignoreWorkspaceCycles: true

# The last Vite that runs on Node 20.15.
overrides:
  vitest>vite: 6.4.6
