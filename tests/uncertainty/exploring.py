"""What the tests of 'explore' share."""

import json

from support import EXADEVS, Case

PRESSES = 'time,port,value\n"[1,3]",button,1\n"[7,9]",button,1\n'
JOBS = 'time,port,value\n"[2,3]",in,"[1,2]"\n"[2.5,3.5]",in,"[3,4]"\n'


def overlapping_jobs(count):
    return "time,port,value\n" + "".join(f'"[{job}/4,{job + 8}/4]",in,{job}\n' for job in range(count))


class ExploreCase(Case):
    program = EXADEVS

    def explore(self, model, events, *words, **options):
        done = self.succeed("explore", model, "--input", self.save("in.csv", events), "--json",
                            *words, **options)
        return json.loads(done.stdout)

    def leaves(self, model, events, *words):
        summary = self.explore(model, events, "--leaves", "leaves.jsonl", *words)
        leaves = [json.loads(line) for line in self.load("leaves.jsonl").splitlines()]
        self.assertEqual(summary["results"]["leaves"], len(leaves))
        return leaves

    def tree(self, model, events, *words, **options):
        self.explore(model, events, "--tree", "tree.json", *words, **options)
        return self.load("tree.json")
