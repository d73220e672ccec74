# Customers pick a till at random. It shows includes, random draws, lists and an addressed coupling.
#   exadevs run examples/checkout.yaml customers=100000 --seed 2
exadevs: 1
main: Shop
include: queueing-types.yaml
types:
  Tally:
    inputs: {stay: number}
    variables: {customers: 0, total: 0}
    states:
      counting:
        external: {port: stay, do: {customers: customers + 1, total: total + value}}
    report:
      customers: customers
      mean_stay: real(total / max(customers, 1))

  Shop:
    help: Tills with a queue each
    parameters:
      tills: {default: 3, domain: integer, help: Number of tills}
      customers: {default: 12, domain: integer, help: How many come}
    outputs: {stay: number}
    components:
      door: {type: Arrivals, mean: 2 / tills, count: customers, lanes: tills}
      till[tills]: {type: Server, mean: 1}
      tally: Tally
    couplings:
      - door.customer -> till[element].in
      - till.stay -> tally.stay
      - till.stay -> stay
