# Blocks that are sent values of other kinds than their ports have in C++.
exadevs: 1
until: 20
resolution: 1ms
types:
  Lab:
    outputs: {out: any}
    components:
      noise: {type: RandomNumberGenerator, distribution: "uniform(0.5, 1.5)"}
      beat: {type: ConstantGenerator, value: 1/3}
      area: Integrator
      pack: {type: Pack, finished: count == 3 or value > 9}
      name: {type: LookupTable, table: [[0, "'even'"], [1, [1, true]]], default: 2}
      stop: {type: Equation, inputs: [x, y], defaults: [2], function: floor(x * y) % 3}
      gate: Gate
    couplings:
      - noise.output -> beat.dt
      - noise.output -> area.input
      - beat.output -> area.input
      - area.result -> pack.input
      - area.result -> stop.x
      - stop.result -> name.input
      - stop.result -> gate.block
      - pack.output -> gate.input
      - gate.output -> out
      - name.transformed -> out
