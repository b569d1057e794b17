#!/bin/sh
# Sets up, builds, and becomes `node ARGUMENTS`, so that a signal that npm passes on reaches the program itself.
set -eu
node packages/tooling/src/setup.js
node packages/tooling/src/build.js --no-types
exec node "$@"
