# The library's models as components:  exadevs run model.yaml --load build/lib@NAME@.so
exadevs: 1
until: 100
types:
  "@NAME@-shop":
    help: A line whose jobs are then checked twice
    parameters:
      stations: {default: 2, help: Stations in the line}
    inputs: {order: integer}
    outputs: {done: integer}
    components:
      line: {type: "@NAME@", stations: stations, period: 3}
      checks[2]: {type: "@NAME@-station", service: (index + 1) / 2}
    couplings:
      - order -> line.order
      - line.done -> checks[0].in after 1
      - checks[0].done -> checks[1].in
      - checks[1].done -> done
