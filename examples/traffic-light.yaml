# A pedestrian crossing. The button cuts the red phase short.
#   exadevs run examples/traffic-light.yaml --input examples/traffic-light.input.csv
exadevs: 1
main: Crossing
until: 150
types:
  Light:
    parameters: {walk: 15}
    inputs: {button: integer}
    outputs: {sign: [walk, wait]}
    variables: {presses: 0}
    initial: red
    states:
      red:
        lasts: 45
        internal: {to: orange}
        external:
          - {port: button, to: orange, do: {presses: presses + 1}}
      orange:
        lasts: 5
        internal: {send: {sign: "'walk'"}, to: white}
      white:
        lasts: walk
        internal: {send: {sign: "'wait'"}, to: red}
    report: [state, presses]

  Crossing:
    help: A pedestrian crossing with a button
    parameters:
      walk: {default: 20, domain: number, help: How long the sign says walk}
    inputs: {button: integer}
    outputs: {sign: text}
    components:
      light: {type: Light, walk: walk}
    couplings:
      - button -> light.button
      - light.sign -> sign after 1/3
