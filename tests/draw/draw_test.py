"""`exadevs draw`, judged by what Graphviz reads in its DOT and what an XML parser finds in its SVG."""

import html
import json
import random
import re
import shlex
import unittest
import xml.etree.ElementTree as xml

from support import EXADEVS, ROOT, Case

EXAMPLES = ROOT / "examples"
SVG = "{http://www.w3.org/2000/svg}"
RELAY = {"inputs": ["in"], "outputs": ["out"],
         "states": {"idle": {"external": {"to": "busy"}},
                    "busy": {"lasts": 1, "internal": {"send": {"out": 1}, "to": "idle"}}}}


def words_of(label):
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", label)).split())


class Drawing(Case):
    program = EXADEVS

    def graph(self, *words):
        """The nodes' labels, and each arrow as (class, from, to, label), by the first word of its ends."""
        self.save("graph.dot", self.succeed("draw", *words).stdout)
        done = self.execute(["dot", "-Tdot_json", "graph.dot"])
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        graph = json.loads(done.stdout)
        nodes = {each["_gvid"]: words_of(each["label"]) for each in graph["objects"] if each["name"][0] == "n"}
        first = {key: (label.split() or ["◇"])[0] for key, label in nodes.items()}
        return list(nodes.values()), [
            (edge["class"], first[edge["tail"]], first[edge["head"]], words_of(edge.get("label", "")))
            for edge in graph.get("edges", [])]

    def picture(self, *words, **options):
        self.assertEqual(self.succeed("draw", *words, "--output", "out.svg", **options).stdout, "")
        return xml.fromstring(self.load("out.svg"))

    def texts(self, *words):
        return [each.text.replace("\xa0", " ").strip() for each in self.picture(*words).iter(SVG + "text")]

    def model(self, components, couplings, **types):
        top = {"components": components, "couplings": couplings}
        return self.save("model.json", json.dumps(
            {"exadevs": 1, "main": "Top", "types": {"Relay": RELAY, "Top": top, **types}}))


class CoupledModels(Drawing):
    def test_each_kind_of_coupling_has_its_style(self):
        _, arrows = self.graph(EXAMPLES / "traffic-light.yaml", "--no-states")
        self.assertCountEqual(arrows, [("eic", "button", "light", ""), ("eoc", "light", "sign", "after 1/3")])
        dashes = {}
        for group in self.picture(EXAMPLES / "blocks/processors.yaml").iter(SVG + "g"):
            if group.get("class", "").startswith("edge "):
                dashes[group.get("class")] = group.find(SVG + "path").get("stroke-dasharray")
        self.assertEqual(dashes, {"edge eic": "1,5", "edge ic": None, "edge eoc": "5,2"})
        self.assertIn(".eic path{stroke-dasharray:9 3 1.5 3 1.5 3}", self.load("out.svg"))

    def test_select_flags(self):
        text = (EXAMPLES / "gpt.yaml").read_text().replace(
            "transducer]", "transducer, {among: [generator, processor], choose: generator}]")
        texts = self.texts(self.save("gpt.yaml", text))
        self.assertIn("⚑ select processor > generator > transducer", texts)
        self.assertIn("⚑ of {generator, processor} select generator", texts)

    def test_an_array_is_one_box_whose_couplings_name_elements(self):
        nodes, arrows = self.graph(EXAMPLES / "ring.yaml", "size=1e7", "--no-states")
        self.assertEqual(len(nodes), 2)
        self.assertIn(("ic", "node[10,000,000]", "node[10,000,000]",
                       "[i] → [i+1], after 0.5 [9999999] → [0], after 0.5"), arrows)
        self.assertIn(("ic", "door", "till[3]", "→ [element]"), self.graph(EXAMPLES / "checkout.yaml")[1])

    def test_deep_and_wide_models_stay_small(self):
        for words in (["type=LI", "width=2", "depth=10001"], ["type=HOmod", "width=200", "depth=20"],
                      ["width=200", "depth=200"], ["width=2", "depth=10001", "--depth", "10001"]):
            self.assertLess(len(self.graph("devstone", *words, "--ranks", "4")[0]), 600, words)
        self.assertIn(f"⊞ {199 * 197 + 1:,} atomic models", self.texts("devstone", "width=200", "depth=200"))

    def test_folded_components_are_counted_and_keep_their_couplings(self):
        model = self.model({f"r{i}": "Relay" for i in range(30)}, [f"r{i}.out -> r{i + 1}.in" for i in range(29)])
        nodes, arrows = self.graph(model, "--limit", "4", "--no-states")
        self.assertIn("… 27 more components r2 to r28", nodes)
        self.assertCountEqual([arrow[1:3] for arrow in arrows], [("r0", "r1"), ("r1", "…"), ("…", "r29")])
        self.assertEqual(len(self.graph(model, "--limit", "30", "--no-states")[1]), 29)

    def test_choosing_a_part(self):
        farm = EXAMPLES / "blocks/processors.yaml"
        inner = self.graph(farm, "--component", "processor[2]")
        self.assertEqual(inner, self.graph(farm, "--type", "Processor"))
        self.assertIn(("ic", "work", "tell", ""), inner[1])
        self.assertNotIn(("ic", "work", "tell", ""), self.graph(farm, "--depth", "1")[1])
        self.assertEqual(self.graph(EXAMPLES / "checkout.yaml", "--component", "till[1]"),
                         self.graph(EXAMPLES / "queueing-types.yaml", "--type", "Server"))
        self.assertIn("GENERATE", self.texts(EXAMPLES / "gpss/factory.yaml", "--component", "shop"))

    def test_every_model_that_comes_with_the_program_draws(self):
        names = re.findall(r"^  ([a-z][-a-z]+) ", self.succeed("list").stdout, re.MULTILINE)
        self.assertIn("phold", names)
        files = [path for path in EXAMPLES.rglob("*") if path.suffix in (".yaml", ".json", ".gps")]
        for model in [*names, *files]:
            with self.subTest(model):
                self.assertGreater(len(self.texts(model)), 2)


class States(Drawing):
    def test_boxes_and_transitions(self):
        nodes, arrows = self.graph(EXAMPLES / "oven.json", "--type", "Oven")
        self.assertLessEqual({"● initial left = 0", "cooking left > 0 ta = left", "off ta = ∞", "pausing ta = 0"}, set(nodes))
        self.assertCountEqual(arrows, [
            ("initial", "●", "off", ""), ("initial", "cooking", "timed", ""),
            ("external", "off", "cooking", "start ? [value > 0] left = value"),
            ("internal", "cooking", "off", "signal ^ 'done'"),
            ("external", "cooking", "pausing", "door ? [value == 'open'] left = remaining"),
            ("external", "cooking", "extended", "start ? left = remaining + value"),
            ("confluent", "cooking", "off", "start ?"),
            ("external", "extended", "extended", "start ? keeps its schedule"),
            ("internal", "pausing", "paused", "signal ^ 'paused'"),
            ("external", "paused", "cooking", "door ? [value == 'shut']")])

    def test_a_choice_of_rules_is_a_diamond(self):
        _, arrows = self.graph(EXAMPLES / "queueing-types.yaml", "--type", "Server")
        self.assertCountEqual([(start, end, label.split("]")[0]) for kind, start, end, label in arrows if kind == "internal"],
                              [("busy", "◇", ""), ("◇", "busy", "[len(queue) > 1"), ("◇", "idle", "[else")])

    def test_many_states_fold(self):
        states = {f"s{i}": {"lasts": 1, "internal": {"to": f"s{(i + 1) % 5000}"}} for i in range(5000)}
        model = self.save("long.json", json.dumps({"exadevs": 1, "types": {"Long": {"states": states}}}))
        self.assertIn("… 4,960 more states", self.texts(model))


class Programs(Drawing):
    def test_blocks_and_where_they_lead(self):
        nodes, arrows = self.graph(self.save("flow.gps", "\n".join([
            "A GENERATE 10,2 customers come", "B TEST L Q1,3,H too long", "C TRANSFER .25,D,F", "D SPLIT 1,H",
            "E TRANSFER ,H", "F ADVANCE 5 2", "G LOOP 1,F", "H TERMINATE 1 ; done", "I GENERATE 9",
            "J TRANSFER ALL,D,H,2", " START 1", ""])), "--dialect", "world")
        self.assertEqual([node.split(" ", 2)[2] for node in nodes], [
            "GENERATE 10,2", "TEST L Q1,3,H", "TRANSFER .25,D,F", "SPLIT 1,H", "TRANSFER ,H", "◷ ADVANCE 5 2",
            "LOOP 1,F", "TERMINATE 1", "GENERATE 9", "TRANSFER ALL,D,H,2"])
        self.assertCountEqual([f"{start}{end} {kind} {label}".strip() for kind, start, end, label in arrows], [
            "AB next", "BC next", "BH jump no", "CD jump", "CF jump by chance", "DE next", "DH others copies",
            "EH jump", "FG next", "GH next", "GF jump again", "IJ next", "JD jump", "JF jump", "JH jump"])

    def test_the_network_of_a_translation(self):
        self.assertIn("line6_GENERATE", " ".join(self.texts(EXAMPLES / "gpss/barber.gps", "--translate", "blocks")))


class Partitions(Drawing):
    def test_the_legend_has_the_partition_of_a_run(self):
        for method in "auto", "blocks", "round-robin", "metis":
            words = ["devstone", "type=HOmod", "width=5", "depth=6", "--partition", method]
            counts = self.summary(*words, ranks=3)["rank_atomics"]
            legend = [text for text in self.texts(*words, "--ranks", "3") if re.fullmatch(r"rank \d: \d+", text)]
            self.assertEqual(legend, [f"rank {rank}: {count}" for rank, count in enumerate(counts)])

    def test_a_coupling_is_cut_if_it_is_on_a_path_between_ranks(self):
        """Against a search from every atomic model, in random models of two levels."""
        cut_counts = set()
        for seed in range(25):
            dice = random.Random(seed)
            inner = dice.sample(["in -> x.in", "in -> y.in", "x.out -> y.in", "y.out -> out", "x.out -> out", "in -> out"], 3)
            pairs = dice.sample([(a, b) for a in ("a", "b", "box") for b in ("a", "b", "box")], 4)
            shifted = {pair: dice.random() < 0.6 and "box" not in pair for pair in pairs}
            outer = [f"{a}[index].out -> {b}[index + 1].in after 1 if index < 2" if shifted[a, b] else f"{a}.out -> {b}.in after 1"
                     for a, b in pairs]
            box = {"inputs": ["in"], "outputs": ["out"], "components": {"x": "Relay", "y": "Relay"},
                   "couplings": [each for each in inner if each != "in -> out" or ("box", "box") not in pairs]}
            model = self.model({"a[3]": "Relay", "b[3]": "Relay", "box": "Box"}, outer, Box=box)
            ranks = {name: int(dice.random() < 0.3) for name in [*(f"{a}[{i}]" for a in "ab" for i in range(3)), "x", "y"]}
            self.save("ranks.csv", "".join(f"{'box.' * (len(name) == 1)}{name},{rank}\n" for name, rank in ranks.items()))

            steps = [(ends, ends) for ends in (tuple(end.split(".")[0] for end in each.split(" -> ")) for each in box["couplings"])]
            for a, b in pairs:
                senders = ["out"] if a == "box" else [f"{a}[{i}]" for i in range(3)]
                receivers = ["in"] if b == "box" else [f"{b}[{i}]" for i in range(3)]
                joined = zip(senders, receivers[1:]) if shifted[a, b] else [(s, r) for s in senders for r in receivers]
                steps += [(ends, ("out" if a == "box" else a + "[3]", "in" if b == "box" else b + "[3]")) for ends in joined]

            def cut_from(rank, at, path):
                for (start, end), arrow in steps:
                    if start == at and end not in ranks:
                        yield from cut_from(rank, end, [*path, arrow])
                    elif start == at and ranks[end] != rank:
                        yield from [*path, arrow]

            expected = {arrow for name, rank in ranks.items() for arrow in cut_from(rank, name, [])}
            _, arrows = self.graph(model, "--ranks", "2", "--partition", "ranks.csv", "--no-states")
            self.assertEqual({arrow[1:3] for arrow in arrows if "cut" in arrow[0]}, expected, seed)
            cut_counts.add(len(expected))
        self.assertGreater(len(cut_counts), 3)


class Command(Drawing):
    def test_names_and_values_stay_text(self):
        for name in ["</script>", 'a"b\'c', "back\\slash\\N\\G\\n\\", "&lt;&amp;&#38;&", "<b>x</b>-->]]>", "]", "Größe 日本", "{a|b}"]:
            label = re.sub(r"[] .[:>]", "", name) or "x"
            atomic = {"inputs": {label: [name]}, "states": {name: {"external": {"port": label, "to": name}}}}
            model = self.model({label: {"type": name}}, [], **{name: atomic})
            with self.subTest(name):
                texts = self.texts(model)
                # The type in the box, its diagram's title and its state; the component and its port.
                self.assertEqual(sum(text in (name, label) for text in texts), 5, texts)
                self.assertIn(f"input {label}: ['{name}']", texts)
                self.assertLessEqual({each.tag.removeprefix(SVG) for each in self.picture(model).iter()},
                                     {"svg", "style", "rect", "g", "polygon", "polyline", "path", "text"})

    def test_dot_needs_no_graphviz_and_svg_says_so(self):
        without = {"env": {"PATH": str(self.folder)}}
        self.assertEqual(self.execute([EXADEVS, "draw", "phold", "--output", "a.DOT"], **without).returncode, 0)
        self.assertEqual(self.load("a.DOT"), self.succeed("draw", "phold", ranks=2).stdout)
        self.save("a.svg", "kept")
        done = self.execute([EXADEVS, "draw", "phold", "--output", "a.svg"], **without)
        self.assertEqual((done.returncode, self.load("a.svg")), (2, "kept"))
        self.assertIn("apt-get install graphviz", done.stderr)

    def test_refusals(self):
        text = (EXAMPLES / "traffic-light.yaml").read_text()
        light = self.save("light.yaml", text)
        (self.folder / "link.svg").symlink_to(light)
        for words, phrase in [
            ([light, "--output", "link.svg"], "would overwrite the model file"),
            ([light, "--output", "a.png"], "must end in .svg or .dot"),
            ([light, "--type", "Lihgt"], "Did you mean 'Light'?"),
            ([light, "--component", "lihgt"], "Did you mean 'light'?"),
            ([light, "--type", "Light", "--ranks", "2"], "--component"),
            ([light, "--partition", "metis"], "need --ranks"),
            ([light, "wlak=3"], "Did you mean 'walk'?"),
            (["phold", "--type", "Lp"], "needs a model file"),
            (["phold", "--ranks", "2", "--partition", "metsi"], "Did you mean 'metis'?"),
            ([self.save("bad.yaml", text.replace("to: white", "to: whte"))], "bad.yaml:21"),
        ]:
            self.refuse(2, ["draw", *words], phrase)
        self.assertEqual(self.load(light), text)

    def test_the_picture_of_the_manual_is_what_its_command_draws(self):
        page = (ROOT / "docs/drawing.md").read_text()
        *words, _, path = shlex.split(re.search(r"^exadevs draw (.*docs/pictures/\S+)", page, re.MULTILINE)[1])
        kept = [each.text.replace("\xa0", " ").strip() for each in xml.parse(ROOT / path).iter(SVG + "text")]
        self.assertCountEqual(self.texts(ROOT / words[0], *words[1:]), kept)


if __name__ == "__main__":
    unittest.main()
