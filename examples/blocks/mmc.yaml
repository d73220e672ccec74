# An Advance holds any number of items, so the queue's open requests are what limits the servers.
# For M/D/1:  exadevs run mmc.yaml servers=1 service=1/4 exact=true
exadevs: 1
resolution: 1us
until: 10000
types:
  MMc:
    help: An M/M/c or M/D/c queue
    parameters:
      servers: 3
      gap: {default: 0.4, help: Mean time between arrivals}
      service: {default: 1, help: Mean time of service}
      exact: {default: false, help: Every service takes just that time}
    components:
      arrivals: {type: RandomDelayGenerator, delay: exponential(gap)}
      queue: {type: SimpleQueue, requests: servers}
      desks: {type: Advance, delay: "if(exact, service, exponential(service))"}
    couplings:
      - arrivals.output -> queue.enqueue
      - queue.dequeue -> desks.input
      - desks.output -> queue.requestdequeue
