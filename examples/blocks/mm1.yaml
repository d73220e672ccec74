# One server with exponential arrivals and service. At these means, theory gives a wait of 4 and a
# stay of 5:  exadevs run mm1.yaml --warm-up 1000 --replications 20
exadevs: 1
resolution: 1us
until: 20000
types:
  MM1:
    help: An M/M/1 queue
    parameters:
      gap: {default: 1.25, help: Mean time between arrivals}
      service: {default: 1, help: Mean time of service}
    components:
      arrivals: {type: RandomDelayGenerator, delay: exponential(gap), item: now}
      queue: {type: SimpleQueue, requests: 1}
      server: {type: Delayer, delay: exponential(service)}
      age: {type: Transformer, function: now - value}
      stay: Collector
    couplings:
      - arrivals.output -> queue.enqueue
      - queue.dequeue -> server.start
      - server.finished -> queue.requestdequeue
      - server.finished -> age.input
      - age.transformed -> stay.input
