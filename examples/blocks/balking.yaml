# A customer who sees too long a queue does not join it.
exadevs: 1
resolution: 1us
until: 10000
types:
  Balking:
    parameters:
      tolerated: {default: 3, help: Customers balk at a queue of this length}
      gap: 1
      service: 0.9
    components:
      arrivals: {type: RandomDelayGenerator, delay: exponential(gap)}
      door: Gate
      queue: {type: Queue, requests: 1}
      crowded: {type: Transformer, function: value >= tolerated}
      server: {type: Delayer, delay: exponential(service)}
      served: Finish
      balked: Finish
    couplings:
      - arrivals.output -> door.input
      - door.output -> queue.enqueue
      - door.blocked -> balked.input
      - queue.count -> crowded.input
      - crowded.transformed -> door.block
      - queue.dequeue -> server.start
      - server.finished -> queue.requestdequeue
      - server.finished -> served.input
