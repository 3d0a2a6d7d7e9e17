#!/bin/sh
# Tunes a simulated reactor with curl and jq. Start `tuneloop serve` first.
set -eu

# Retries outlast a restart of the server, and a reading that is sent twice counts once.
post() {
  reply=$(curl --silent --show-error --fail-with-body --noproxy 127.0.0.1,localhost \
    --retry 8 --retry-connrefused --header "Authorization: Bearer ${TUNELOOP_TOKEN:-}" \
    --data "$2" "${TUNELOOP_URL:-http://127.0.0.1:8470}/v1/$1") ||
    { printf '%s\nNot delivered: %s\n' "$reply" "$2" >&2 && exit 1; }
}

field() {
  printf '%s' "$reply" | jq --raw-output --compact-output "$1"
}

# Put your rig here: set feed ($1) and temperature ($2), then print the reading.
measure() {
  awk -v feed="$1" -v temperature="$2" \
    'BEGIN { print 80 - 4 * (feed - 5.2) ^ 2 - (temperature - 88) ^ 2 / 20 }'
}

post sessions '{
  "name": "curl example",
  "goal": "maximize",
  "parameters": [
    {"name": "feed", "min": 4, "max": 7, "start": 6.5},
    {"name": "temperature", "min": 70, "max": 100, "start": 76}
  ],
  "constraints": ["temperature + 5*feed <= 125"],
  "budget": 40
}'
session=sessions/$(field .id)

post "$session/ask" '{}'
while [ "$(field .status)" = running ]; do
  point=$(field '.points[0].id')
  value=$(measure "$(field '.points[0].x.feed')" "$(field '.points[0].x.temperature')")
  post "$session/tell" "{\"point\": $point, \"value\": \"$value\"}"
done

field .reason
field .estimate.x
