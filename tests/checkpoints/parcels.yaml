# The checkpoint in format-1/ is of exactly this text.
exadevs: 1
main: Post
types:
  Office:
    inputs: {in: integer}
    outputs: {out: integer}
    variables: {held: [], sent: 0, label: "''"}
    external: {port: in, do: {held: "held + [value]"}}
    states:
      sorting:
        lasts: (1 + (sent * 7 + index) % 5) / 4 + if(uniform(0, 1) < 0.5, 0, 1/3)
        internal:
          send: {out: sent + len(held)}
          do: {held: [], sent: sent + 1, label: "if(sent % 2 == 0, 'even', 'odd')"}
          to: stamping
      stamping:
        lasts: 0
        internal: {send: {out: index}, to: sorting}
    report:
      sent: {sum: sent}
  Post:
    parameters: {size: 6}
    inputs: {in: integer}
    outputs: {out: integer}
    components:
      office[size]: Office
    couplings:
      - in -> office.in
      - office[index].out -> office[(index + 1) % size].in after 5/2
      - office[0].out -> office[1].in
      - office.out -> out
