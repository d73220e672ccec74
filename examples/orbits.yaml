# Two bodies with periods of √2 and √8 pass a mark together on every second pass of the inner one.
# Rounded time would part them sooner or later; here `missed` stays 0 however long it runs.
#   exadevs run examples/orbits.yaml --until '1e6*sqrt(2)'
exadevs: 1
main: Orbits
until: 10*sqrt(2)
types:
  Body:
    parameters: {period: 1}
    outputs: {pass: boolean}
    states:
      orbiting:
        lasts: period
        internal: {send: {pass: true}}

  Observer:
    inputs: {inner: boolean, outer: boolean}
    outputs: {conjunction: integer}
    variables: {passes: 0, last_pass: 0, together: 0, missed: 0}
    states:
      watching:
        external:
          - {port: inner, do: {passes: passes + 1, last_pass: now}}
          - {port: outer, if: now == last_pass, do: {together: together + 1}, to: announcing}
          - {port: outer, do: {missed: missed + 1}}
      announcing:
        lasts: 0
        internal: {send: {conjunction: passes}, to: watching}
    report: {together: together, missed: missed}

  Orbits:
    parameters:
      inner: {default: sqrt(2), help: Period of the inner body}
      outer: {default: sqrt(8), help: Period of the outer body}
    outputs: {conjunction: integer}
    components:
      near: {type: Body, period: inner}
      far: {type: Body, period: outer}
      observer: {type: Observer}
    couplings:
      - near.pass -> observer.inner
      - far.pass -> observer.outer
      - observer.conjunction -> conjunction
