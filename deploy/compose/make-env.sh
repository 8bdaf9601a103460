#!/bin/sh
# Writes .env, beside this file, with a new random value for each secret.
set -eu
cd "$(dirname "$0")"
if [ -e .env ]; then
  echo ".env exists and is kept: new secrets would not open the stored data." >&2
  exit 1
fi
lines=
for name in POSTGRES_PASSWORD REDIS_PASSWORD GRAFANA_PASSWORD TOLLGATE_SECRET TOLLGATE_ADMIN_TOKEN; do
  value=$(openssl rand -hex 32)
  lines="$lines $name=$value"
done
umask 077
# shellcheck disable=SC2086
printf '%s\n' $lines >.env
echo "Wrote $PWD/.env. Keep a copy of TOLLGATE_SECRET with your backups."
