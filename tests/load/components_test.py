"""C++ models as components of model files."""

import unittest

from loading import LOAD, PROJECT, RING, LoadCase
from support import LAYOUTS

PORTS = ["small", "large", "real", "time", "truth", "text", "colour", "point", "parcel"]


def coupled(components, couplings, inputs="in", outputs="out", more=""):
    """The components begin on line 6."""
    ports = [", ".join(f"{name}: any" for name in names.split()) for names in (inputs, outputs)]
    return (f"exadevs: 1\ntypes:\n  Top:\n    inputs: {{{ports[0]}}}\n    components:\n"
            + "".join(f"      {line}\n" for line in components)
            + f"    outputs: {{{ports[1]}}}\n    couplings: [{', '.join(map(repr, couplings))}]\n{more}")


ECHO = coupled(["echo: echo"],
               [f"{p} -> echo.{p}" for p in PORTS] + [f"echo.{p} -> {p}" for p in PORTS],
               " ".join(PORTS), " ".join(PORTS))


class Components(LoadCase):
    def words(self, model, events):
        self.save("model.yaml", model)
        self.save("in.csv", "time,port,value\n" + events)
        return ["run", "model.yaml", *LOAD, "--input", "in.csv", "--output", "out.csv"]

    def outputs(self, model, events, *more, **options):
        self.succeed(*self.words(model, events), *more, **options)
        return [",".join(row) for row in self.rows("out.csv")[1:]]

    def trace(self, name):
        """The order of a bag shows in the states."""
        rows = self.rows(name)
        return [row for row in rows if row[3] != "receive"], sorted(rows)

    def test_a_file_gives_the_trace_of_the_same_couplings_in_cpp(self):
        self.save("in.csv", "time,port,value\n1,in,5\n1,in,6\n2,in,7\n4.5,in,8\n")
        for semantics in "parallel", "classic", "complete-bags":
            with self.subTest(semantics):
                for model in "ring", "ring.yaml":
                    self.succeed("run", model, *LOAD, "--input", "in.csv", "--semantics", semantics,
                                 "--trace", model + ".csv")
                self.assertGreater(len(self.rows("ring.csv")), 500)
                self.assertTrue(self.trace("ring.yaml.csv") == self.trace("ring.csv"))

    def test_every_layout_has_the_same_digest(self):
        digests = {self.summary("ring.yaml", *LOAD, "--digest", "--partition", partition,
                                ranks=ranks)["digest"] for ranks, partition in LAYOUTS}
        self.assertEqual(len(digests), 1)

    def test_values_come_back_as_they_went(self):
        rows = ["1,small,-128", "2,large,18446744073709551615", "3,real,0.1", "4,time,-1/3",
                "5,truth,true", "6,text,two words", "7,colour,2", "8,point,3 4"]
        self.assertEqual(self.outputs(ECHO, "\n".join(rows)), rows[:-1] + ["8,point,{3, 4}"])

    def test_values_that_do_not_suit(self):
        for row, phrase in {
            "small,128": "needs an integer from -128 to 127, not 128",
            "large,-1": "needs an integer from 0 to",
            "large,18446744073709551616": "needs an integer from 0 to",
            "small,1/2": "needs an integer",
            "real,heavy": "needs a number, not 'heavy'",
            "colour,256": "needs the number of a Colour",
            "colour,-1": "needs the number of a Colour",
            "point,3": "cannot read 3: expected one Point",
            "parcel,box": "Give Parcel an operator>>",
        }.items():
            self.refuse(1, self.words(ECHO, "1," + row), "model.yaml:6:7: ",
                        f"the input '{row.split(',')[0]}' of echo", phrase)

    def test_a_struct_reaches_another_component_whole(self):
        model = coupled(["a: echo", "wait: {type: Delayer, delay: 2}", "b: echo"],
                        ["in -> a.signal", "a.parcel -> wait.start", "wait.finished -> b.parcel",
                         "b.parcel -> out"])
        self.assertEqual(self.outputs(model, "1,in,go", "--partition", "round-robin", ranks=3),
                         ["3,out,{0.30000000000000004, 1/3, a, b}}"])

    def test_classes_of_one_name_in_two_libraries_stay_apart(self):
        model = coupled(["a: negator", "b: {type: '@NAME@-station', service: 2}"],
                        ["in -> a.in", "a.done -> b.in", "b.done -> out"])
        self.assertEqual(self.outputs(model, "1,in,5", "--load", PROJECT), ["3,out,-5"])

    def test_constants_decide_the_ports(self):
        model = coupled(["f: {type: fan, ways: 3, delay: d / 2}"], ["in -> f.in", "f.out2 -> out"],
                        more="    parameters: {d: 1, n: 1}\n")
        self.assertEqual(self.outputs(model, "1,in,5", "d=3"), ["2.5,out,5"])
        model = model.replace("ways: 3", "ways: n").replace("out2", "out0")
        self.refuse(2, self.words(model, ""), "model.yaml:6:7: fan has no port 'out1'")

    def test_mistakes_are_shown_at_their_line(self):
        for wrong, phrase in {
            RING.replace("10 * index", "600 * index"): "8:37: cell: bad parameter state=1200",
            RING.replace("10 * index", "soon"): "8:37: cell: bad parameter state=soon",
            RING.replace("state:", "stat:"): "Did you mean 'state'?",
            RING.replace("cells.in", "cells.inn"): "Did you mean 'in'?",
            RING.replace("{out: integer}", "{out: text}"): "domain mismatch",
        }.items():
            self.save("ring.yaml", wrong)
            done = self.launch("check", "ring.yaml", *LOAD)
            self.assertEqual(done.returncode, 2)
            self.assertIn(phrase, done.stderr.replace(" error:", ""))

    def test_a_file_loads_nothing_itself(self):
        self.refuse(2, ["run", "ring.yaml"], "ring.yaml:8:", "unknown type 'cell'")
        self.save("ring.yaml", RING.replace("type: cell", "type: libmine.so"))
        self.refuse(2, ["run", "ring.yaml"], "unknown type 'libmine.so'", "--load")

    def test_a_program_s_own_models_are_types_too(self):
        self.save("two.yaml", coupled(["d[2]: {type: devstone, type_: HI, width: 3, depth: 4}"], []))
        alone = self.summary("devstone", "type=HI", "width=3", "depth=4")
        self.assertEqual(self.summary("two.yaml")["transitions"], 2 * alone["transitions"])


if __name__ == "__main__":
    unittest.main()
