"""Scripts for models.cpp, and a naive hierarchical simulator of them that works in fractions."""

import math
import random
from collections import defaultdict
from fractions import Fraction

import support


class Case(support.Case):
    program = support.BUILD / "tests/cadmium/cadmium_models"

    def play(self, script, kind="long", **options):
        return self.succeed(self.save("script", f"{kind} {script}"), **options)

    def log(self, name="log.csv"):
        lines = self.load(name).splitlines()
        self.assertEqual(lines[:2], ["sep=;", "time;model_id;model_name;port_name;data"])
        return [line.split(";") for line in lines[2:]]


def random_script(seed, size=3):
    """Relays take zero time, so each hears only from those with an earlier place in one order."""
    dice = random.Random(seed)
    lines = []

    def fill(parent, depth):
        children = [f"{parent}{number}" for number in range(dice.randint(2, size))]
        for child in children:
            if depth < 2 and dice.random() < 0.5:
                lines.append(f"coupled {parent} {child}")
                fill(child, depth + 1)
            else:
                habit = dice.choice(["keeps", "keeps", "restarts", "relays"])
                period = dice.choice(["0.1", "0.3", "0.4", "0.7", "1.1"])
                lines.append(f"atomic {parent} {child} {habit} {period} {dice.randrange(99)}")
        ends = [(parent, "i", child, "i") for child in children]
        ends += [(child, "o", parent, "o") for child in children]
        ends += [(a, "o", b, "i") for a in children for b in children if a < b or (a > b and calm(a))]
        couplings = [f"couple {parent} {a} {x}{m} {b} {y}{n}"
                     for a, x, b, y in ends for m in "01" for n in "01" if dice.random() < 0.35]
        dice.shuffle(couplings)
        lines.extend(couplings)

    def calm(name):
        return not any(f" {name}" in line and " relays " in line for line in lines)

    fill("top", 0)
    return "\n".join(lines)


class Reference:
    def __init__(self, script, order):
        """`order` lists the atomic models as the log does."""
        self.children, self.couplings = defaultdict(list), defaultdict(list)
        self.atomics, self.order, self.now, self.rows = {}, order, Fraction(0), []
        for command, parent, *rest in map(str.split, script.splitlines()):
            if command == "couple":
                self.couplings[parent].append((tuple(rest[:2]), tuple(rest[2:])))
                continue
            self.children[parent].append(rest[0])
            if command == "atomic":
                period = Fraction(rest[2])
                self.atomics[rest[0]] = dict(habit=rest[1], period=period, next=period,
                                             sum=int(rest[3]), rounds=0)

    def note(self, name, port, data):
        self.rows.append([f"{float(self.now):g}", name, port, str(data)])

    def note_states(self, names=None):
        for name in names or self.order:
            self.note(name, "", "{sum}/{rounds}".format(**self.atomics[name]))

    def copy(self, parent, bags, wanted):
        for source, target in self.couplings[parent]:
            if wanted(source[0] == parent, target[0] == parent):
                bags[target] += bags[source]

    def collect(self, name, bags):
        if model := self.atomics.get(name):
            for at in range(model["sum"] % 3 + 1 if model["next"] == self.now else 0):
                bags[name, f"o{(model['sum'] + at // 2) % 2}"].append(model["sum"] + at)
            return
        for child in self.children[name]:
            self.collect(child, bags)
        self.copy(name, bags, lambda enters, leaves: not enters)

    def hand_down(self, name, bags):
        self.copy(name, bags, lambda enters, leaves: enters)
        for child in self.children[name]:
            self.hand_down(child, bags)

    def step(self):
        self.now = self.next()
        bags = defaultdict(list)
        self.collect("top", bags)
        self.hand_down("top", bags)
        for name in self.order:
            model, inputs = self.atomics[name], bags[name, "i0"] + bags[name, "i1"]
            imminent, later = model["next"] == self.now, self.now + model["period"]
            if imminent:
                for port in "o0", "o1":
                    for value in bags[name, port]:
                        self.note(name, port, value)
                model["rounds"] += 1
                model["sum"] += model["rounds"]
                model["next"] = math.inf if model["habit"] == "relays" else later
            for value in inputs:
                model["sum"] = (31 * model["sum"] + value) % 9973
                model["next"] = {"restarts": later, "relays": self.now}.get(model["habit"], model["next"])
            if imminent or inputs:
                self.note_states([name])

    def next(self):
        return min(model["next"] for model in self.atomics.values())

    def run(self, plan):
        """`plan` has the commands 'for' and 'steps'."""
        self.note_states()
        words = plan.split()
        for command, amount in zip(words[::2], words[1::2]):
            end, steps = self.now + Fraction(amount), math.inf
            if command == "steps":
                end, steps = math.inf, int(amount)
            while steps > 0 and self.next() < end:
                self.step()
                steps -= 1
        self.note_states()
        return self.rows


def expect(case, script, plan, rows):
    """The rows of a log, less their ids, are the reference's."""
    count = script.count("atomic ")
    ids = [int(row[1]) for row in rows[:count]]
    case.assertEqual(ids, sorted(set(ids)))
    wanted = Reference(script, [row[2] for row in rows[:count]]).run(plan)
    case.assertEqual([[row[0], *row[2:]] for row in rows], wanted)
