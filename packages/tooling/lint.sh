#!/bin/sh
# Every static check. Run it as `npm run lint`, which puts the tools on the PATH.
set -eux
biome ci --colors=off --error-on-warnings
tsc
tsc --project packages/web
node packages/tooling/src/check-imports.js
knip --no-config-hints
