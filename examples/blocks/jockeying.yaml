# Customers choose one of two lanes at random. The last in a queue moves over when the other is
# shorter by `margin`; compare margin=inf.
exadevs: 1
main: Jockeying
resolution: 1us
until: 10000
types:
  Lane:
    parameters: {service: 1}
    inputs: [join, evict]
    outputs: [length, moved, served]
    components:
      queue: {type: Queue, requests: 1}
      server: {type: Delayer, delay: exponential(service)}
    couplings:
      - join -> queue.enqueue
      - evict -> queue.requestrenege
      - queue.count -> length
      - queue.renege -> moved
      - queue.dequeue -> server.start
      - server.finished -> queue.requestdequeue
      - server.finished -> served
  Jockeying:
    parameters: {margin: 2, gap: 0.625}
    components:
      arrivals: {type: RandomDelayGenerator, delay: exponential(gap), item: now}
      choice: {type: ChooseOutput, route: chance(0.5)}
      left: Lane
      right: Lane
      longer:
        type: Equation
        inputs: [a, b]
        defaults: [0, 0]
        hold: true
        function: if(a - b >= margin, 0, if(b - a >= margin, 1, 2))
      urge: {type: ChooseOutput, outputs: 3, route: value}
      age: {type: Transformer, function: now - value}
      stay: Collector
    couplings:
      - arrivals.output -> choice.input
      - choice.output-1 -> left.join
      - choice.output-2 -> right.join
      - left.length -> longer.a
      - right.length -> longer.b
      - longer.result -> urge.input
      - urge.output-1 -> left.evict
      - urge.output-2 -> right.evict
      - left.moved -> right.join
      - right.moved -> left.join
      - left.served -> age.input
      - right.served -> age.input
      - age.transformed -> stay.input
