# The blocks that neither the examples nor models/ have. Each takes a while to compile.
exadevs: 1
until: 25
resolution: 1ms
types:
  Rest:
    parameters: {k: 2}
    outputs: {numbers: any, words: any, others: any}
    components:
      count: {type: FunctionGenerator, function: count * count / k, dt: 1/2, start: 1, limit: 30}
      once: {type: SingleFire, item: 3, time: 2}
      bulk: {type: BulkGenerator, dt: 1}
      tracker: {type: QueueTracker, dt: 3, size: 5}
      retain: Retain
      rows: {type: TableCollector, file: rows.csv}
      cells: {type: EstimateCollector, cells: 3}
      counter: Counter
      product: Multiplier
      slope: Differentiator
      dice: {type: Random, distribution: "normal(value, 1)"}
      quantiles: {type: EstimateCollector, quantiles: [0.1, 0.9]}
      words: {type: Listener, function: "'w' + text(count)", dt: 2}
      ranked: {type: SimpleQueue, priority: "[len(value), value]", dr: 7, capacity: 3}
      log: {type: Warn, file: log.txt}
      general: {type: Logger, severity: Debug, file: log.txt, facility: 3}
      choose: {type: ChooseInput, inputs: 3, selected: -1}
      pick: {type: Pick, busy: [1], policy: lowest}
      sync: Sync
      lists: {type: ConstantGenerator, value: [1, "'a'"], dt: 5}
      unpack: Unpack
      collect: {type: Retain, mode: collection}
      name: {type: SingleFire, item: "'given.txt'"}
      reader: FileReader
      halt: {type: Halt, after: 12, reason: enough}
    couplings:
      - once.output -> bulk.input
      - bulk.output -> tracker.leave
      - tracker.size -> numbers
      - count.output -> retain.input
      - retain.previous -> rows.input
      - retain.current -> cells.input
      - count.output -> counter.input
      - once.output -> counter.clear
      - counter.count -> product.input-1
      - counter.output -> product.input-2
      - product.result -> slope.input
      - slope.result -> dice.input
      - slope.result -> numbers
      - dice.random -> quantiles.input
      - words.listen -> ranked.enqueue
      - bulk.output -> ranked.requestdequeue
      - ranked.dequeue -> log.input
      - ranked.renege -> general.input
      - words.listen -> choose.input-3
      - ranked.overflow -> choose.input-1
      - bulk.output -> choose.select
      - choose.output -> pick.claim
      - tracker.size -> pick.input-2
      - pick.item -> sync.input-1
      - choose.rejected -> sync.input-2
      - sync.output-2 -> words
      - lists.output -> unpack.input
      - unpack.output -> collect.input
      - collect.collection -> others
      - name.output -> reader.filename
      - reader.contents -> words
      - words.listen -> halt.input
