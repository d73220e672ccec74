# Generator, processor and transducer. The processor drops jobs that arrive while it is busy.
#   exadevs run examples/gpt.yaml period=2 service=3
exadevs: 1
main: Experiment
types:
  Generator:
    parameters: {period: 1}
    inputs: {stop: any}
    outputs: {job: integer}
    variables: {next: 1}
    states:
      active:
        lasts: period
        internal: {send: {job: next}, do: {next: next + 1}}
        external: {port: stop, to: stopped}
      stopped: {}

  Processor:
    parameters: {service: 1}
    inputs: {in: integer}
    outputs: {out: integer}
    variables: {job: 0}
    states:
      idle:
        external: {port: in, do: {job: value}, to: busy}
      busy:
        lasts: service
        internal: {send: {out: job}, to: idle}

  Transducer:
    parameters: {window: 100}
    inputs: {arrived: integer, solved: integer}
    outputs: {stop: boolean}
    variables:
      arrivals: []  # When each job came; job 1 is at position 0.
      done: 0
      waited: 0
    states:
      observing:
        lasts: window
        internal: {send: {stop: true}, to: finished}
        external:
          - port: arrived
            do:
              arrivals: append(arrivals, now)
          - port: solved
            do:
              done: done + 1
              waited: waited + now - arrivals[value - 1]
      finished: {}
    report:
      arrived: len(arrivals)
      solved: done
      throughput: done / window
      turnaround: if(done > 0, waited / done, 0)

  Experiment:
    help: Generator, processor and transducer
    parameters:
      period: {default: 2, help: Time between jobs}
      service: {default: 3, help: Time that a job takes}
      window: {default: 21, help: How long the transducer observes}
    outputs: {solved: integer}
    components:
      generator: {type: Generator, period: period}
      processor: {type: Processor, service: service}
      transducer: {type: Transducer, window: window}
    couplings:
      - generator.job -> processor.in
      - generator.job -> transducer.arrived
      - processor.out -> transducer.solved
      - processor.out -> solved
      - transducer.stop -> generator.stop
    # Under --semantics classic, a job leaves before one that arrives at the same time.
    select: [processor, generator, transducer]
