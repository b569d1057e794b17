#!/bin/sh
# Every static check. Run it as `npm run lint`, which puts the tools on the PATH.
set -eux
biome ci --colors=off --error-on-warnings
tsc
tsc --project packages/web
node packages/tooling/src/check-imports.js
# knip 6 needs Node 20.19, and knip 5 the JavaScript API that TypeScript 7 lacks, so it stays out of the workspace.
npx --yes --package knip@5.88.1 --package typescript@5.9.3 --package @types/node@20.19.43 -- knip --no-config-hints
