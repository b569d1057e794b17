#!/bin/sh
# Writes random passwords for Compose or Kubernetes to a new file that only you can read: .env, or the one named.
set -eu
file=${1:-.env}
if [ -e "$file" ]; then
  echo "$file exists already, and is left as it is" >&2
  exit 1
fi
umask 077
for name in BGPLS_PASSWORD NATS_PASSWORD NATS_SUBSCRIBER_PASSWORD REDIS_PASSWORD; do
  # The letter keeps nats-server from reading the value as a number.
  echo "$name=p$(od -An -N20 -tx1 /dev/urandom | tr -d ' \n')"
done >"$file"
echo "Wrote $file. Log in as admin, with its BGPLS_PASSWORD."
