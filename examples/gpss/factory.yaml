# Six machines that fail now and then, and a repair shop that is a GPSS program.
exadevs: 1
main: Factory
types:
  Machine:
    parameters: {number: 0}
    inputs: {mended: integer}
    outputs: {broken: integer}
    initial: working
    states:
      working:
        lasts: round(exponential(200), 0.001)
        internal: {send: {broken: number}, to: down}
      down:
        external: {port: mended, if: value == number, to: working}
  Factory:
    parameters: {fitters: 2}
    components:
      machine[6]: {type: Machine, number: index}
      shop: {type: Gpss, program: repair.gps, constants: [[FITTERS, fitters]]}
    couplings:
      - machine.broken -> shop.broken
      - shop.mended -> machine.mended after 5
