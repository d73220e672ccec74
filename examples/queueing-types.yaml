# Types for other files to include.
exadevs: 1
resolution: 1ms
types:
  Arrivals:
    help: Poisson arrivals, each sent to a random element of an array
    parameters: {mean: 1, count: 100, lanes: 1}
    outputs: {customer: number}
    variables: {sent: 0, lane: 0}
    states:
      waiting:
        entry:
          lane: uniform_integer(0, lanes - 1)
        lasts: if(sent < count, exponential(mean), inf)
        internal:
          send:
            customer: {value: now, element: lane}
          do: {sent: sent + 1}

  Server:
    help: Serves customers in order of arrival, and sends on how long each stayed
    parameters: {mean: 1}
    inputs: {in: number}
    outputs: {stay: number}
    variables:
      queue: []
      longest: {initial: 0, domain: integer}
    functions:
      joined(customer): append(queue, customer)
    states:
      idle:
        invariant: len(queue) == 0
        external: {port: in, do: {queue: joined(value)}, to: busy}
      busy:
        invariant: len(queue) > 0
        lasts: exponential(mean)
        external:
          port: in
          do:
            queue: append(queue, value)
            longest: max(longest, len(queue) - 1)
        internal:
          - if: len(queue) > 1
            send: &leave {stay: now - first(queue)}
            do: {queue: rest(queue)}
          - send: *leave
            do: {queue: []}
            to: idle
    report:
      longest_queue: {max: longest}
