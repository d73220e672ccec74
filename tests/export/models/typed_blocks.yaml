# Blocks whose ports keep their own types.
exadevs: 1
until: 30
resolution: 1ms
types:
  Plant:
    parameters: {order: "'lifo'", lanes: 2}
    outputs: {out: any, count: any}
    components:
      source: {type: RandomDelayGenerator, delay: "gamma(2, 0.4)", item: count + now, limit: 25}
      table: {type: TableGenerator, table: [[1, 2], [5/2, 1]], period: 4}
      queue: {type: Queue, discipline: order, capacity: 4, contents: [7, 1/3], dd: 2}
      guard: {type: Guard, resources: 3, weight: floor(value) % 2 + 1}
      advance: {type: Advance, delay: "uniform(0, 2)"}
      turn: {type: ChooseOutput, elements: lanes, route: selected + 1}
      timer[lanes]: {type: Timer, dt: 1 + index}
      sum: {type: Adder, hold: true}
      log: {type: FileWriter, file: items.txt}
    couplings:
      - source.output -> queue.enqueue
      - table.output -> queue.take
      - table.output -> sum.input-2
      - queue.count -> count
      - queue.dequeue -> guard.input
      - guard.guarded -> advance.input
      - advance.output -> guard.leave
      - guard.unguarded -> turn.input
      - turn.output -> timer[element].start
      - timer.finished -> sum.input-1
      - sum.result -> out
      - sum.result -> log.input
