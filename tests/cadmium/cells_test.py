"""Cell-DEVS scenarios against a naive simulator that counts in tenths."""

import itertools
import json
import math
import unittest

import support

MODULUS = 7


def simulate(states, ties, delays):
    """`ties[cell]` maps neighbours to weights. Gives the sorted rows of two runs of one second."""
    waiting = {cell: {0: state} for cell, state in states.items()}
    heard, rows, now = {}, [], 0
    for _ in range(2):
        end = now + 10
        while (due := min(min(queue, default=math.inf) for queue in waiting.values())) < end:
            now = due
            sent = {cell: queue.pop(now) for cell, queue in waiting.items() if now in queue}
            heard.update(sent)
            rows += [(now, cell, state) for cell, state in sent.items()]
            for cell, queue in waiting.items():
                state = sum(heard[other] * weight for other, weight in ties[cell].items()) % MODULUS
                if not sent.keys() & ties[cell].keys() or state == states[cell]:
                    continue
                states[cell], when = state, now + 1 + state % 3
                first_cancelled = {"inertial": 0, "hybrid": when, "transport": math.inf}[delays[cell]]
                for time in [time for time in queue if time >= first_cancelled]:
                    del queue[time]
                queue[when] = state
    return sorted(rows)


class Cells(support.Case):
    program = support.BUILD / "tests/cadmium/cadmium_cells"

    def sent(self, kind, scenario, ranks=None):
        done = self.succeed(kind, self.save("scenario.json", json.dumps(scenario)), ranks=ranks)
        self.assertEqual("on each rank" in done.stderr, bool(ranks), done.stderr)
        header, *rows = [line.split(";") for line in self.load("log.csv").splitlines()]
        self.assertEqual(header, ["time", "model_id", "model_name", "port_name", "data"])
        return sorted((round(10 * float(time)), name, int(data))
                      for time, _, name, port, data in rows if port == "outputNeighborhood")

    def test_grids(self):
        shapes = {"moore": lambda x, y: max(abs(x), abs(y)) <= 2,
                  "von_neumann": lambda x, y: abs(x) + abs(y) <= 2,
                  "euclidean": lambda x, y: x * x + y * y <= 2.5**2}
        places = list(itertools.product(range(7), range(6)))
        name = "({0[0]},{0[1]})".format
        for (kind, reaches), delay, wrapped, ranks in zip(
                shapes.items(), ["inertial", "transport", "hybrid"], [True, False, True], [None, 2, 3]):
            scenario = {"scenario": {"shape": [7, 6], "wrapped": wrapped}, "cells": {
                "default": {"delay": delay, "config": {"modulus": MODULUS}, "neighborhood": [
                    {"type": kind, "range": 2.5, "vicinity": 1},
                    {"type": "relative", "neighbors": [[1, 0]], "vicinity": 2},
                    {"type": "absolute", "neighbors": [[0, 0]], "vicinity": 3}]},
                "seeds": {"state": 4, "cell_map": [[1, 2], [5, 5]]}}}
            ties = {name(place): {} for place in places}
            for (x, y), dx, dy in itertools.product(places, range(-2, 3), range(-2, 3)):
                other = ((x + dx) % 7, (y + dy) % 6) if wrapped else (x + dx, y + dy)
                if reaches(dx, dy) and other in places:
                    ties[name((x, y))][name(other)] = 2 if (dx, dy) == (1, 0) else 1
            for tie in ties.values():
                tie["(0,0)"] = 3
            states = {cell: 4 * (cell in ("(1,2)", "(5,5)")) for cell in ties}
            wanted = simulate(states, ties, dict.fromkeys(ties, delay))
            self.assertGreater(len(wanted), 100)
            self.assertEqual(self.sent("grid", scenario, ranks), wanted)

    def test_asymmetric_cells(self):
        ties = {"a": {"c": 2}, "b": {"a": 1, "b": 1}, "c": {"a": 3, "b": 5}, "d": {"c": 1}}
        delays = {"a": "hybrid", "b": "transport", "c": "inertial", "d": "transport"}
        cells = {cell: {"neighborhood": ties[cell], "delay": delays[cell]} for cell in ties}
        scenario = {"cells": {"default": {"state": 1, "config": {"modulus": MODULUS}}, **cells}}
        wanted = simulate(dict.fromkeys(ties, 1), ties, delays)
        for ranks in None, 2:
            self.assertEqual(self.sent("asymmetric", scenario, ranks), wanted)

    def test_mistakes_are_named(self):
        grid = {"scenario": {"shape": [3]}, "cells": {"default": {"neighborhood": [{"type": "more"}]}}}
        for text, phrase in (json.dumps(grid), "Did you mean 'moore'?"), ("{\n,", "bad.json: "):
            self.assertIn(phrase, self.launch("grid", self.save("bad.json", text)).stderr)


if __name__ == "__main__":
    unittest.main()
