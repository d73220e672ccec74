"""Seeded model files that try the language in ways that nobody would think of."""

import json
import random
import re

LEAVES = {
    "whole": ["0", "1", "2", "3", "-7", "100000", "9223372036854775807", "1e25", "i", "index"],
    "number": ["1/3", "0.25", "-2.5", "250ms", "x", "now", "p", "inf"],
    "real": ["r", "real(0)", "real(100000)", "real(1e16)", "real(-1/3)", "real(1e-5)"],
    "truth": ["true", "false", "b", "state == 'only'"],
    "text": ["'a'", "''", "'é\\\"'", "t", "state"],
    "list": ["[]", "[1, 2, 3]", "['b', 'a']", "[1, 'a', [2]]", "numbers", "reals", "[[1], []]"],
    "any": ["mixed"],
}
# Each placeholder is an expression of that kind.
FORMS = {
    "whole": ["({whole} + {whole})", "({whole} - {whole} * {whole})", "({whole} % {whole})",
              "floor({numeric})", "ceil({numeric})", "round({numeric})", "len({list})", "len({text})",
              "find({list}, {any})", "abs({whole})", "-({whole})", "uniform_integer(-2, {small})",
              "poisson({small})", "count({small})", "if({truth}, 1, 2)"],
    "number": ["({whole} / {whole})", "({number} * {number})", "({number} - {whole})",
               "({number} % {number})", "({number} / {number})", "round({numeric}, 0.01)",
               "pow({number}, {small} - 2)", "min({number}, {whole})", "sum(numbers)",
               "max({whole}, {number}, {number})", "numbers[{small}]", "sqrt({small})"],
    "real": ["({real} + {numeric})", "({numeric} * {real})", "({numeric} / {real})",
             "({real} % {numeric})", "({whole} - {real})", "-({real})", "real({numeric})",
             "sin({numeric})", "cos({real})", "exp({small})", "log({numeric})", "sqrt(abs({real}))",
             "pow({real}, {small})", "abs({real})", "uniform(0, {small})", "exponential({small})",
             "normal({real}, uniform(0, 1))", "weibull(2, {small} + 1)", "max(reals)", "noisy({real})",
             "interpolated(numbers)"],
    "truth": ["({numeric} < {numeric})", "({numeric} >= {numeric})", "({any} == {any})",
              "({any} != {any})", "({text} <= {text})", "({list} > {list})", "(not {truth})",
              "({truth} and {truth} or {truth})", "({truth} == {truth})", "contains({list}, {any})",
              "chance(0.5)"],
    "text": ["({text} + {text})", "text({any})", "min({text}, {text})", "if({truth}, 'y', 'no')"],
    "list": ["[{any}, {any}]", "[{list}]", "[{real}, {real}]", "append({list}, {any})", "rest({list})",
             "({list} + {list})", "insert({list}, {small}, {any})", "set({list}, {small}, {any})",
             "remove({list}, {small})", "slice({list}, 0, {small})", "sort({list})", "range({small})",
             "repeat({any}, {small})", "if({truth}, {list}, {list})"],
    "any": ["if({truth}, {any}, {any})", "first({list})", "last({list})", "({list})[{small}]",
            "pick({list})", "sum({list})", "min({list})", "max({numeric}, {numeric})", "same({any})",
            "pow({small}, {numeric} % 3)", "(mixed + {any})", "-mixed", "abs(mixed)",
            "empirical({list})", "sqrt({numeric})"],
}


def expression(dice, kind, depth, has_roots):
    if kind == "small":
        return dice.choice(["0", "1", "2", "i", "uniform_integer(0, 2)"])
    if kind == "numeric" or (kind == "any" and dice.random() < 0.7):
        kind = dice.choice(["whole", "number", "real"] if kind == "numeric" else list(LEAVES))
    if depth == 0:
        return dice.choice(LEAVES[kind] + (["pi", "sqrt(2)"] if has_roots and kind == "number" else []))
    # One root anywhere changes how all products are exported.
    forms = [form for form in FORMS[kind] if has_roots or not form.startswith("sqrt({")]
    text, *rest = dice.choice(forms).split("{")
    for piece in rest:
        inner, after = piece.split("}")
        text += expression(dice, inner, dice.randrange(depth), has_roots) + after
    return text


def expressions(seed, count, faulty_lines):
    """A model whose parameter `which` picks one expression to evaluate."""
    dice = random.Random(seed)
    texts = [expression(dice, dice.choice(list(FORMS)), dice.randint(1, 3), seed % 2 == 0) for _ in range(count)]
    while lines := faulty_lines(calculator(texts)):
        faulty = {int(re.search(r'"f(\d+)', line)[1]) for line in lines}
        texts = [text for k, text in enumerate(texts) if k not in faulty]
    return calculator(texts)


def calculator(texts):
    """Each expression is a function of its own, so that it keeps its type."""
    return json.dumps({
        "exadevs": 1, "until": 2,
        "functions": {"same(x)": "x", "count(n)": "if(n <= 0, 0, 1 + count(n - 1))",
                      "noisy(x)": "x + uniform(0, 1)"},
        "types": {"Calculator": {
            "parameters": {"which": 0, "p": "3/2"},
            "variables": {"i": 2, "x": "7/4", "r": "real(1.5)", "b": True, "t": "'word'", "mixed": 0,
                          "numbers": ["3", "1/2", "2"], "reals": ["real(2)", "real(0.1)"], "result": "''"},
            "functions": {f"f{k}()": text for k, text in enumerate(texts)},
            "report": ["result"],
            "states": {"only": {"lasts": 1, "internal": [
                {"if": f"which == {k}", "do": {"result": f"f{k}()", "mixed": "real(0.5)"}}
                for k in range(len(texts))]}}}}}, indent=1)


def machine(dice):
    names = [f"s{k}" for k in range(dice.randint(2, 6))]

    def rule(is_internal):
        reads = ["n", "now", "index", "len(q)"] + ([] if is_internal else ["value", "elapsed"])
        draws = ["uniform_integer(0, 3)"]
        made = {}
        if dice.random() < 0.6:
            made["if"] = f"floor({dice.choice(reads + ([] if is_internal else draws))}) % 3 != 0"
        if dice.random() < 0.7:
            made["do"] = dice.choice([
                {"n": f"(n + floor({dice.choice(reads + draws)}) + 1) % 11"},
                {"q": f"if(len(q) > 2, rest(q), append(q, {dice.choice(reads)}))"},
                {"q": "[]", "n": "len(q) + 1"},
                {"q": "set(append(q, n), 0, len(q))"}])
        if dice.random() < 0.6:
            made["to"] = dice.choice(names)
        if is_internal:
            made["send"] = {dice.choice("xy"): dice.choice(["n", "now", {"each": "q"}])}
        elif dice.random() < 0.7:
            made["port"] = dice.choice("ab")
        return made

    def state():
        made = {key: [rule(False) for _ in range(dice.randrange(3))] for key in ("external", "confluent")}
        if dice.random() < 0.7:
            made["lasts"] = dice.choice(["1", "2", "1/2 + n % 2", "0.5 + exponential(1)", "if(n > 5, inf, 1)"])
            last = rule(True)
            last.pop("if", None)
            made["internal"] = [rule(True) for _ in range(dice.randrange(2))] + [last]
        if dice.random() < 0.3:
            made["entry"] = {"n": "(n * 2 + uniform_integer(0, 1)) % 11"}
        if dice.random() < 0.2:
            made["invariant"] = "n < 11"
        return made

    top = {"parameters": {"k": 0}, "inputs": ["a", "b"], "outputs": ["x", "y"],
           "variables": {"n": "k", "q": []}, "external": [rule(False)], "report": ["state", "n", "q"]}
    clusters = [top]
    for name in names:
        clusters.append(dice.choice(clusters[:1] * 2 + clusters).setdefault("states", {}).setdefault(name, state()))
    return top


def network(seed):
    """Random state machines, driven by a clock and by one another."""
    dice = random.Random(seed)
    clock = {"outputs": ["x"], "states": {"on": {"lasts": "1/2", "internal": {"send": {"x": "now"}}}}}
    senders = ["one.x", "one.y", "many.x", "many[1].y", "many[0:2].y"]
    receivers = ["one.a", "one.b", "many.a", "many[2].b", "many[1:].b"]
    couplings = ["clock.x -> one.a", "clock.x -> many.b", "one.x -> out", "many.y -> out",
                 "many[index].x -> many[(index + 2) % 3].a after 1"]
    couplings += [f"{dice.choice(senders)} -> {dice.choice(receivers)}{dice.choice(['', ' after 1/2'])}"
                  for _ in range(4)]
    return json.dumps({"exadevs": 1, "main": "Net", "until": 30, "resolution": "0.5", "types": {
        "Clock": clock, "One": machine(dice), "Many": machine(dice),
        "Net": {"outputs": ["out"], "couplings": couplings, "select": dice.sample(["one", "many", "clock"], 2),
                "components": {"clock": "Clock", "one": "One", "many[3]": {"type": "Many", "k": "index"}}}}}, indent=1)
