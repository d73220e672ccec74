# Jobs of random size wait in one queue for the processor that has been idle longest (Paredis,
# section 4.9). How the wait falls with their number:
#   exadevs sweep processors.yaml processors=1,2,3,4,5 --replications 10
exadevs: 1
main: Farm
resolution: 1ms
types:
  Processor:
    parameters: {speed: 1}
    inputs: {job: list}
    outputs: {done: list, idle: integer}
    components:
      work: {type: Delayer, delay: "value[1] / speed"}
      tell: {type: Transformer, function: index}
    couplings:
      - job -> work.start
      - work.finished -> done
      - work.finished -> tell.input
      - tell.transformed -> idle
  Farm:
    help: A queue that several processors serve
    parameters:
      processors: 3
      speeds: {default: "repeat(4, processors)", help: The size that each processor does in a second}
      gap: {default: 2, help: Mean time between jobs}
      size: {default: 20, help: Mean size of a job}
      jobs: 500
    outputs: {done: list}
    components:
      source:
        type: RandomDelayGenerator
        delay: exponential(gap)
        item: "[now, max(1, round(normal(size, size / 4)))]"
        limit: jobs
      queue: SimpleQueue
      pick: {type: Pick, elements: processors, policy: longest_idle}
      processor[processors]: {type: Processor, speed: "speeds[index]"}
    couplings:
      - source.output -> queue.enqueue
      - pick.free -> queue.requestdequeue
      - queue.dequeue -> pick.claim
      - pick.item -> processor[element].job
      - processor.idle -> pick.release
      - processor.done -> done
