# tuneloop run spec.yaml -- ./measure.sh
name: run example
goal: maximize
parameters:
  - { name: feed, min: 4, max: 7, start: 6.5, unit: kg/s }
  - { name: temperature, min: 70, max: 100, start: 76, step: 0.1, unit: °C }
constraints:
  - temperature + 5*feed <= 125
budget: 40
