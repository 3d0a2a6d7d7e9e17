# tuneloop epics spec.yaml, with `python ioc.py` in place of a machine.
goal: maximize
budget: 30
parameters:
  - { name: "DEMO:QUAD:1", min: -5, max: 5, maxMove: 1, unit: A }
  - { name: "DEMO:QUAD:2", min: -5, max: 5, maxMove: 1, unit: A }
constraints: ["abs(`DEMO:QUAD:1` - `DEMO:QUAD:2`) <= 4"]
outputs: [loss]
pauseUnless: ["loss <= 50"]
epics:
  readback: DEMO:CHARGE
  channels: { loss: "DEMO:LOSS" }
  settle: 0.01
  average: 2
  interval: 0.01
