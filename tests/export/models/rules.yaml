# Clusters, confluent rules, select flags, arrays, halts, and names that C++ does not allow.
exadevs: 1
main: int
until: 40
resolution: 1ms
constants:
  gamma: 0.57721566490153286060651209008240243104215933593992
functions:
  factorial(n): if(n == 0, 1, n * factorial(n - 1))
  even(n): n == 0 or odd(n - 1)
  odd(n): n != 0 and even(n - 1)
  stamp(x): "[x, now, index, state]"
  overdue(): elapsed > remaining and value != 3
  jitter(x): x + noise(1) - noise(2)
  noise(x): uniform(0, x)
  move(t): t + '!'
types:
  "</script> \"x\" \\":
    help: "Ends in a backslash {\n*/ ??/\\"
    parameters: {class: 1, EOF: class + 1, Größe: {default: 2, domain: real}}
    inputs: {in: any, "*/\"\\": real, mode: [fast, 1, true]}
    outputs: {in: any, "??/": text, each: integer, stamp: list}
    variables:
      errno: uniform_integer(0, 3)
      state_: "'</script> \"q\" \\ ??/ it''s'"
      first: []
      mixed: 0
      Foo: 1
      foo: index
      n: {initial: 0, domain: integer}
    functions:
      doubled(Foo): Foo * 2 + foo
    invariant: n >= 0
    external: {port: mode, do: {mixed: value}}
    states:
      IDLE:
        lasts: class + errno / 2
        internal: {to: "while", send: {"??/": move(state_), stamp: stamp(n)}}
        external: {if: overdue() or chance(0.3), do: {mixed: value}, to: "1st"}
      while:
        entry: [{n: n + 1}, {n: n + errno}]
        lasts: if(even(n % 7), jitter(3), 1/2)
        initial: "a b"
        external:
          - port: in
            if: len(first) < 3
            do:
              first: append(first, value)
          - port: in
            do:
              first: append(rest(first), value)
          - {port: "*/\"\\", do: {mixed: value * Größe + elapsed}}
        confluent: {port: in, if: chance(0.5), do: {Foo: doubled(n)}, to: IDLE}
        internal:
          - {if: n > 60, halt: n}
          - {if: n % 2 == 0, send: {in: mixed, each: {each: range(n % 3)}}, to: IDLE}
          - {send: [{in: factorial(22)}, {in: Foo}], to: "1st"}
        states:
          "1st": {lasts: EOF, entry: {first: "if(len(first) > 1, rest(first), first)"}}
          "a b":
            invariant: state == 'a b'
            confluent: {do: {n: n + 2}}
    report: [state, mixed, first, {total: {sum: n}, least: {min: real(n) / 3}, part: {max: n / 7}}]
  Ticker:
    parameters: {period: 1, lanes: 1}
    outputs: {tick: integer}
    variables: {n: 0}
    states:
      on: {lasts: period, internal: {send: {tick: {value: n, element: n % lanes}}, do: {n: n + 1}}}
  Row:
    parameters: {size: 2}
    inputs: {in: any, mode: any}
    outputs: {out: any, text: text}
    components:
      cell[size]: {type: "</script> \"x\" \\", class: 1 + index % 2}
      none[0]: {type: Ticker, period: 1 / (size - size)}
    couplings:
      - in -> cell[0].in
      - mode -> cell[1:].mode
      - cell[index].in -> cell[index + 1].in after index / 2 if index + 1 < size
      - cell[index].each -> cell[:index].*/"\ after 1 if index > 0
      - cell[size - 1].in -> out
      - cell.stamp -> out
      - cell.??/ -> text
  int:
    parameters:
      rows: {default: 2, domain: integer}
      size: rows + 1
      label: "'north'"
      delays: [1/2, 1]
      slow: {default: false, domain: boolean}
    inputs: {in: any, mode: [fast, 1, true], unused: real}
    outputs: {out: any, text: text, echo: any}
    components:
      a: {type: Ticker, lanes: rows}
      b: {type: Ticker, period: "if(slow or label == 'south', 2 * gamma, 2)"}
      model[rows]: {type: Row, size: size + index}
    couplings:
      - a.tick -> model[element].in
      - b.tick -> model[0].in
      - in -> model.in
      - in -> echo
      - mode -> model.mode
      - model[index].out -> out after delays[index % 2]
      - model.text -> text if label != 'mute'
    select: [b, a, {among: [a, b, model], choose: model}]
