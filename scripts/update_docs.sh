#!/bin/sh
# Rewrites the generated pages of docs/reference from the program's declarations.
# Usage: scripts/update_docs.sh [PROGRAM]
set -eu
root=$(dirname "$0")/..
program=${1:-$root/build/backbook}

for page in keys:keys.md metrics:metrics.md schema:scenario.schema.json; do
  text=$("$program" reference "${page%:*}")
  printf '%s\n' "$text" > "$root/docs/reference/${page#*:}"
done
