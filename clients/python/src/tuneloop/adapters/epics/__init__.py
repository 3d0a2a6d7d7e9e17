"""`tuneloop epics spec.yaml`: tunes EPICS channels, through caproto."""
