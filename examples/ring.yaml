# Tokens travel round a ring and count their hops.
#   mpirun -n 2 exadevs run examples/ring.yaml size=1000000
exadevs: 1
main: Ring
until: 100
types:
  Node:
    parameters: {hold: 1, spacing: 10}
    inputs: {in: integer}
    outputs: {out: integer}
    variables: {hops: 0, passed: 0}
    states:
      start:
        lasts: if(index % spacing == 0, hold, inf)
        internal: {send: {out: 1}, do: {passed: 1}, to: waiting}
        external: {port: in, do: {hops: value}, to: holding}
      waiting:
        external: {port: in, do: {hops: value}, to: holding}
      holding:
        lasts: hold
        internal: {send: {out: hops + 1}, do: {passed: passed + 1}, to: waiting}
    report:
      passes: {sum: passed}
      most_hops: {max: hops}

  Ring:
    help: Tokens that travel round a ring
    parameters:
      size: {default: 100000, domain: integer, help: Nodes in the ring}
      spacing: {default: 10, domain: integer, help: Nodes from one token to the next}
    outputs: {hops: integer}
    components:
      node[size]: {type: Node, spacing: spacing}
    couplings:
      - node[index].out -> node[(index + 1) % size].in after 1/2
      - node[size - 1].out -> hops
