#!/bin/sh
# A simulated reactor. Put your rig here: apply the settings, then print the reading last.
awk -v feed="$TUNELOOP_X_feed" -v temperature="$TUNELOOP_X_temperature" \
  'BEGIN { print 80 - 4 * (feed - 5.2) ^ 2 - (temperature - 88) ^ 2 / 20 }'
