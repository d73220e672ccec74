"""What the blocks send, alone, across ranks and through checkpoints."""

import random
import unittest

from bench import Bench, events
from scenarios import SCENARIOS, UNTIL, block


class Scenarios(Bench):
    def run_all(self, *options, until=UNTIL, **launch):
        summary = self.summary(self.bench(SCENARIOS), "--until", until, "--output", "out.csv",
                               "--digest", *options, **launch)
        return self.load("out.csv"), summary["results"], summary["digest"]

    def test_each_block_sends_what_its_description_says(self):
        self.run_all()
        seen = self.outputs()
        for name, (_, _, expected) in SCENARIOS.items():
            with self.subTest(name):
                self.assertEqual({port: seen[f"{name}/{port}"] for port in expected}, expected)

    def test_every_block_without_files_has_a_scenario(self):
        listing = self.succeed("list").stdout.split("Building blocks: ")[1:]
        listed = {line.split()[0] for group in listing if not group.startswith(("Input", "Others"))
                  for line in group.split("\n\n")[0].splitlines()[1:]}
        self.assertEqual(listed, {component["type"] for component, _, _ in SCENARIOS.values()})

    def test_ranks_change_nothing(self):
        self.assertEqual(self.run_all("--partition", "round-robin", ranks=3), self.run_all())

    def test_checkpoints_change_nothing(self):
        whole = self.run_all()
        self.run_all("--checkpoint", "saved", until="0")
        for until in "1", "2", "2.5", "3", "4", "6", "9", "11":
            self.run_all("--resume", "saved", "--checkpoint", "saved", until=until)
        self.assertEqual(self.run_all("--resume", "saved", "--partition", "round-robin", ranks=2),
                         whole)

    def test_complete_bags_send_the_same(self):
        self.run_all()
        parallel = self.outputs()
        self.run_all("--semantics", "complete-bags")
        seen = self.outputs()
        # There, a message that answers an internal event leaves before input of the same instant.
        for port in parallel:
            if port.split("/")[0] not in ("patience", "automatic"):
                self.assertEqual(seen[port], parallel[port], port)


def naive_queue(arrivals, requests, capacity, order, patience):
    """A list, looked at once at every whole time."""
    waiting, credit, sent = [], 0, {"dequeue": [], "renege": [], "overflow": []}
    for now in range(200):
        credit += requests.count(now)
        for time, item in arrivals:
            if time == now and len(waiting) < capacity + credit:
                waiting.append((time, item))
            elif time == now:
                sent["overflow"].append(f"{now}:{item}")
        while credit and waiting:
            credit -= 1
            chosen = min(waiting, key=lambda entry: order(entry[1]))
            waiting.remove(chosen)
            sent["dequeue"].append(f"{now}:{chosen[1]}")
        sent["renege"] += [f"{now}:{item}" for time, item in waiting if time + patience == now]
        waiting = [entry for entry in waiting if entry[0] + patience > now]
    return {port: " ".join(texts) for port, texts in sent.items()}


class RandomBags(Bench):
    def test_queues_agree_with_a_naive_one(self):
        draw = random.Random(1)
        disciplines = [({}, lambda item: item), ({"discipline": "lifo"}, lambda item: -item),
                       ({"priority": "value % 3"}, lambda item: (item % 3, item))]
        blocks = {}
        for number in range(36):
            arrivals = list(zip(sorted(draw.choices(range(40), k=80)), range(80)))
            requests = sorted(draw.choices(range(50), k=draw.randint(20, 70)))
            capacity, patience = draw.randint(0, 9), draw.randint(0, 12)
            parameters, order = disciplines[number % 3]
            blocks[f"q{number}"] = (
                block(["SimpleQueue", "Queue"][number % 2], capacity=capacity, dr=patience, **parameters),
                {"enqueue": " ".join(f"{time}:{item}" for time, item in arrivals),
                 "requestdequeue": " ".join(f"{time}:0" for time in requests)},
                naive_queue(arrivals, requests, capacity, order, patience))
        self.succeed("run", self.bench(blocks), "--output", "out.csv")
        seen = self.outputs()
        for name, (_, _, expected) in blocks.items():
            self.assertEqual({port: seen[f"{name}/{port}"] for port in expected}, expected, name)

    def test_no_item_is_lost_under_any_semantics(self):
        draw = random.Random(2)

        def noise(*values):
            return " ".join(f"{draw.randrange(30)}:{draw.choice(values)}" for _ in range(25))

        items = " ".join(f"{draw.randrange(30)}:{item}" for item in range(90))
        blocks = {
            "queue": (block("Queue", capacity=5, dd=1, dr=4),
                      {"enqueue": items, "take": noise(0, 1, 2), "requestrenege": noise(0),
                       "dd": noise(0, 1, 3), "dr": noise(0, 2, 6)}, ["dequeue", "renege", "overflow"]),
            "timer": (block("Timer"), {"start": items, "dt": noise(0, 1, 2)}, ["finished", "blocked"]),
            "delayer": (block("Delayer", delay="value % 3"), {"start": items}, ["finished", "blocked"]),
            "advance": (block("Advance", delay="value % 3"), {"input": items}, ["output"]),
            "gate": (block("Gate"), {"input": items, "block": noise(0, 1)}, ["output", "blocked"]),
            "guard": (block("Guard"), {"input": items, "leave": noise(0)}, ["guarded", "blocked"]),
            "pick": (block("Pick"), {"claim": items, "release": noise(0, 1)}, ["item", "blocked"]),
            "out": (block("ChooseOutput"), {"input": items, "select": noise(0, 1)}, ["output-1", "output-2"]),
            "in": (block("ChooseInput"), {"input-1": items, "select": noise(0, 1)}, ["output", "rejected"]),
            "counter": (block("Counter"), {"input": items, "clear": noise(0)}, ["output"]),
        }
        for semantics in "parallel", "classic", "complete-bags":
            self.succeed("run", self.bench(blocks), "--output", "out.csv", "--semantics", semantics)
            seen = self.outputs()
            for name, (_, _, ports) in blocks.items():
                left = [int(item) for port in ports for _, item in events(seen[f"{name}/{port}"])]
                self.assertEqual(sorted(left), list(range(90)), (semantics, name))


class Mistakes(Bench):
    def test_bad_parameters_are_refused_with_their_place(self):
        for component, phrase in [
            (block("Queu"), "Did you mean 'Queue'?"),
            (block("Queue", capacty=1), "Did you mean 'capacity'?"),
            (block("Queue", capacity=-1), "'capacity' of Queue needs an integer from 0, not -1"),
            (block("Queue", discipline="lifoo"), "Did you mean 'lifo'?"),
            (block("Queue", discipline="priority"), "go together"),
            (block("Queue", capacity=1, contents=[1, 2]), "exceed the capacity"),
            (block("Delayer"), "'delay' of Delayer is missing"),
            (block("Delayer", delay="valu"), "Did you mean 'value'?"),
            (block("Delayer", delay="'a' * 2"), "'*'"),
            (block("Timer", dt="exponential(1)"), "'exponential' cannot be used here"),
            (block("TableGenerator", table=[1]), "rows of two items"),
            (block("TableGenerator", table=[[5, 1]], period=2), "no less than the last time"),
            (block("LookupTable", table=[[1, 1], [1, 2]]), "keys that differ"),
            (block("Sync", inputs="n"), "a constant integer from 1 to 10000"),
            (block("Sync", inputs="1e9"), "a constant integer from 1 to 10000"),
            (block("Pick", elements="inf"), "from 1 to 100,000,000"),
            (block("Pick", busy=[2]), "no such path"),
            (block("Equation", inputs=["a", "a"], function="a"), "one more input"),
            (block("Equation", inputs=["a-b"], function="1"), "names that an expression can use"),
            (block("EstimateCollector", quantiles=[0.5, 0.25]), "must rise"),
            (block("Listener"), "either a 'file' or a 'function'"),
            (block("Logger", facility=24), "from 0 to 23"),
        ]:
            with self.subTest(component):
                model = self.model({"b": component})
                self.refuse(2, ["run", model], "m.json:1:", phrase)
                self.assertEqual(self.launch("check", model).returncode, 2)

    def test_bad_messages_fail_the_run_with_the_block_and_the_time(self):
        for component, inputs, phrase in [
            (block("Timer"), {"dt": "3:-1"}, "the input 'dt' of Timer needs a time"),
            (block("Collector"), {"input": "3:'a'"}, "expected a number, not 'a'"),
            (block("Collector"), {"input": "3:inf"}, "only finite numbers"),
            (block("LookupTable", table=[[1, 2]]), {"input": "3:5"}, "no key 5"),
            (block("QueueTracker"), {"leave": "3:0"}, "more items have left"),
            (block("BulkGenerator"), {"input": "3:1e12"}, "at most 10,000,000"),
            (block("Advance", delay=1), {"delay": "3:1"}, "has a delay function"),
            (block("Unpack"), {"input": "3:1"}, "needs a list"),
            (block("Delayer", delay="gamma(-1, 1)"), {"start": "3:1"}, "'shape' of gamma"),
        ]:
            with self.subTest(component):
                self.refuse(1, ["run", self.bench({"b": (component, inputs, [])})], "time 3", phrase)

    def test_a_type_of_the_file_hides_a_block(self):
        self.save("m.yaml", "exadevs: 1\nmain: M\ntypes:\n  Timer: {states: {a: {}}, report: [state]}\n"
                            "  M: {components: {t: Timer}}\n")
        self.assertEqual(self.summary("m.yaml")["results"], {"t": {"state": "a"}})


class Halting(Bench):
    def test_the_run_ends_at_the_item(self):
        model = self.bench({"b": (block("Halt", after=2, reason="full"), {"input": "1:7 4:8 4:9 6:0"}, [])})
        summary = self.summary(model, "--partition", "round-robin", ranks=2)
        self.assertEqual([summary[key] for key in ("stopped_by", "end_time", "halt_reason", "results")],
                         ["halt", "4", "full", {"b": {"count": 3, "item": "8"}}])


if __name__ == "__main__":
    unittest.main()
