#include <exadevs/ddml/detail/document.hpp>
#include <exadevs/text/detail/read.hpp>

#include "ddml/support.hpp"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <random>

namespace exadevs::test {
namespace {

using testing::HasSubstr;

std::string findings(const ddml::OpenFile& open, const std::vector<std::string>& assignments = {}) {
  std::string lines;
  for (const ddml::Diagnostic& found : ddml::check("m.yaml", open, assignments))
    lines += InputError(found.place, (found.is_error() ? "error: " : "warning: ") + found.message)
                 .what() +
             std::string("\n");
  return lines;
}

std::string findings(const std::string& text) { return findings(files({{"m.yaml", text}})); }

const std::string sound = with_types(R"(  A:
    parameters: {p: 2}
    inputs: {in: integer}
    outputs: {out: [up, down]}
    variables: {v: 0, t: "'up'"}
    states:
      idle: {external: {port: in, if: value > 0, do: {v: v + value}, to: busy}}
      busy: {lasts: p, internal: {send: {out: t}, to: idle}}
  M:
    parameters: {n: 3}
    inputs: {in: integer}
    outputs: {out: text}
    components:
      a[n]: {type: A, p: n - 1}
    couplings:
      - in -> a.in
      - a[0].out -> out after 1
)");

/// Replaces `right` by `wrong`, in which § marks where the finding must point.
void expect_finding(const std::string& right, const std::string& wrong,
                    const std::string& finding) {
  std::string text = sound;
  text.replace(text.find(right), right.size(), wrong);
  std::string place;
  if (const std::size_t mark = text.find("§"); mark != std::string::npos) {
    place = "m.yaml:" + std::to_string(1 + std::count(text.begin(), text.begin() + mark, '\n')) +
            ':' + std::to_string(mark - text.rfind('\n', mark)) + ": ";
    text.erase(mark, std::string("§").size());
  }
  EXPECT_THAT(findings(text), HasSubstr(place + finding)) << wrong;
}

void expect_findings(const std::vector<std::array<const char*, 3>>& cases) {
  ASSERT_EQ(findings(sound), "");
  for (const auto& [right, wrong, finding] : cases) expect_finding(right, wrong, finding);
}

TEST(Check, FindsUnknownNames) {
  expect_findings({
      {"main: M", "main: §m", "error: unknown type 'm'. Did you mean 'M'?"},
      {"type: A", "type: §Queue", "error: unknown type 'Queue'. Choose from: A, M."},
      {"{out: text}", "{out: §string}", "error: unknown domain 'string'. Did you mean 'text'?"},
      {"p: n - 1", "§count: 1", "error: unknown parameter 'count'. Choose from: p."},
      {"to: busy", "to: §bussy", "error: unknown state 'bussy'. Did you mean 'busy'?"},
      {"port: in", "port: §inn", "error: unknown input 'inn'. Did you mean 'in'?"},
      {"{out: t}", "{§ot: t}", "error: unknown output 'ot'. Did you mean 'out'?"},
      {"{v: v +", "{§w: v +", "error: unknown variable 'w'"},
      {"{v: v +", "{§p: v +", "error: 'p' is a parameter, which cannot change"},
      {"v + value", "\"v + §valeu\"", "error: unknown name 'valeu'. Did you mean 'value'?"},
      {"{out: t}", "{out: '§down'}",
       "error: unknown name 'down'. Choose from: p, t, v. If it is a text"},
      {"lasts: p", "§last: p", "error: unknown key 'last' in a state. Did you mean 'lasts'?"},
      {"in: integer", "in: §int", "error: unknown domain 'int'. Did you mean 'integer'?"},
      {"-> a.in", "-> §b.in", "error: unknown component 'b'"},
      {"-> a.in", "-> a.§input", "error: unknown input 'input'"},
      {"    states:", "    initial: §idel\n    states:", "error: unknown state 'idel'"},
      {"    couplings:", "    select: [§z]\n    couplings:", "error: unknown component 'z'"},
  });
}

TEST(Check, FindsDomainMismatches) {
  expect_findings({
      {"{out: t}", "{out: \"§'dwon'\"}",
       "error: 'dwon' is outside the domain of the output 'out' of A, which is ['up', 'down']. Did "
       "you mean 'down'?"},
      {"{out: t}", "{out: §v}", "error: this is an integer, but the domain of the output 'out'"},
      {"a[0].out -> out after 1", "a[0].out -> §a[1].in", "error: domain mismatch"},
      {"outputs: {out: text}", "outputs: {out: [up]}", "warning: possible domain mismatch"},
      {"v + value", "t §+ value", "error: '+' does not apply to a text and an integer"},
      {"value > 0", "§value", "error: this is an integer. Give a boolean here."},
      {"value > 0", "value == §0.5", "warning: these are never equal"},
      {"lasts: p", "lasts: §t", "error: this is a text. Give a number here."},
      {"lasts: p", "lasts: §exponential(p)", "error: this duration is a real"},
      {"lasts: p", "lasts: p §- 3",
       "warning: if a run gets here, it fails: a state cannot last -1"},
      {"idle: {", "idle: {lasts: p §- 3, internal: {}, ", "error: a state cannot last -1"},
      {"{p: 2}", "{p: {default: §2, domain: text}}",
       "error: 2 is outside the domain of the parameter 'p'"},
      {"after 1", "after §-1", "error: a delay must be"},
      {"a[0]", "a[§n]", "error: 3 is outside 'a'"},
      {"a[n]:", "a[n §/ 2]:", "error: the size of an array must be an integer"},
  });
}

TEST(Check, FindsFaultsOfStatesAndPorts) {
  expect_findings({
      {"      busy:", "      §lost:\n      busy:", "warning: the state 'lost' is unreachable"},
      {"busy: {lasts: p, internal: {send: {out: t}, to: idle}}", "§busy: {lasts: p}",
       "error: the state 'busy' is finite but has no internal"},
      {"busy: {lasts: p, ", "§busy: {", "warning: the state 'busy' is passive"},
      {"busy: {lasts: p, internal: {send: {out: t}, to: idle}}",
       "§busy: {lasts: 0, internal: {to: b}}\n      b: {lasts: p - 2, internal: [{if: v > 1, to: "
       "busy}, {}]}",
       "error: zero-time loop"},
      {"busy: {lasts: p, internal: {send: {out: t}, to: idle}}",
       "§busy: {lasts: 0, internal: {}, external: {to: idle}}",
       "warning: zero-time loop: busy -> busy ends only if"},
      {"internal: {send: {out: t}, to: idle}", "internal: [{to: idle}, §{send: {out: t}}]",
       "warning: this rule is never taken"},
      {"- in -> a.in\n", "- in -> a.in\n      - §in -> a.in\n", "warning: this coupling repeats"},
      {"      - in -> a.in\n", "", "warning: the input 'a.in' is unconnected"},
      {"{out: text}", "{out: text, §spare: any}", "warning: the output 'spare' is unconnected"},
      {"{in: integer}", "{in: integer, §idle: any}", "warning: no rule takes messages"},
      {"in -> a.in", "a.§in -> in",
       "error: 'in' is an input of A, and a coupling cannot start there"},
      {"{v: 0,", "{§value: 0, v: 0,",
       "warning: external and confluent rules have a 'value' of their own"},
  });
}

TEST(Check, DoesNotCallALoopCertainIfItCanEnd) {
  std::string text = sound;
  text.replace(text.find("lasts: p, internal: {"), 21,
               "lasts: 0, internal: [{if: v > 0, do: {v: v - 1}}, {");
  text.replace(text.find("to: idle}"), 9, "to: idle}]");
  EXPECT_EQ(findings(text), "");
}

TEST(Check, SaysWhatBelongsWhere) {
  expect_findings({
      {"{out: t}", "{out: §pick(t)}", "error: 'pick' cannot be used here: random draws belong in"},
      {"{send: {out: t}, to: idle}}",
       "{if: §f(), to: idle}}\n    functions:\n      f(): g()\n      g(): chance(0.5)",
       "error: 'f' cannot be used here: random"},
      {"lasts: p", "lasts: §elapsed", "error: 'elapsed' cannot be used here: only external"},
      {"port: in,", "port: in, §send: {out: t},", "error: an external rule cannot send"},
      {"v + value", "max(v§, value)",
       "error: expected ',' or ')', but the expression ends. Inside {...}"},
      {"lasts: p", "§lasts:p", "error: unknown key 'lasts:p' in a state. Put a space"},
      {"in -> a.in", "in §a.in", "error: expected '->'"},
      {"a[0]", "a[index §+ 1]", "error: 'index' has no array to run over"},
      {"a[n]: {type: A, p: n - 1}", "§m: M", "error: the type 'M' contains itself"},
      {"    couplings:", "    select: §{among: [a], choose: a}\n    couplings:",
       "error: a select flag chooses"},
  });
}

TEST(Check, RefusesBadDocuments) {
  expect_findings({
      {"exadevs: 1", "exadevs: §2", "error: the file has format version 2"},
      {"exadevs: 1\n", "", "error: this is not a model file"},
      {"{v: 0,", "{v: 0, §v: 1,", "error: duplicate key 'v'; the first is on line 8"},
      {"after 1\n", "after 1\n---\n§more: 1", "error: a second document"},
      {"      busy:", "\tbusy:", "Indent with spaces"},
      {"exadevs: 1", "```yaml\nexadevs: 1", "Remove the Markdown code fence"},
      {"exadevs: 1", "// A model\nexadevs: 1", "A comment begins with '#'"},
      {"exadevs: 1", "exadevs:\u00a01", "Line 1 has a no-break space"},
      {"v + value", "v +\u00a0value", "unknown name '<no-break space>value'"},
      {"{out: t}", "{out: §\u2018up\u2019}", "error: this quote is a curly one"},
      {"v + value", "\n        max(v, 1), t: min(t, 1)", "YAML ends an expression at a comma"},
      {"{p: 2}", "{p: §!x 2}", "error: YAML reads '!x' as a tag"},
      {"{p: 2}", "&a {p: §*a}", "error: this alias is inside"},
      {"after 1\n", "after 1\n    help: §\"never closed\n", "error: this quote is never closed"},
      {"a[n]:", "a[§1e12]:", "error: the size of an array must be an integer from 0 to 100000000"},
  });
  for (const char* text : {"", ",", "[]", "# nothing", "{", "exadevs", "? [a]\n: 1"})
    EXPECT_THAT(findings(text), HasSubstr("m.yaml:1:")) << text;
}

TEST(Check, ReportsAllFindingsAtOnceButNotWithoutEnd) {
  const std::string text = with_types(
      "  M:\n    variables: {a: x, b: y}\n    states: {s: {lasts: z, internal: {to: t}}}");
  EXPECT_EQ(ddml::check("m.yaml", files({{"m.yaml", text}})).size(), 4);
  std::string many = with_types("  M:\n    states: {s: }\n    variables:\n");
  for (int i = 0; i < 5000; ++i) many += "      v" + std::to_string(i) + ": (\n";
  EXPECT_EQ(ddml::check("m.yaml", files({{"m.yaml", many}})).size(), 101);
}

TEST(Limits, RefuseBombsAndDeepNesting) {
  std::string bomb = "a0: &a0 [x, x]\n";
  std::string chain = "a0: &a0 []\n";
  std::string doubling = "  T0: {states: {s: }}\n";
  std::string nested = doubling;
  for (int i = 1; i <= 300; ++i) {
    bomb += fmt::format("a{0}: &a{0} [*a{1}, *a{1}]\n", i, i - 1);
    chain += fmt::format("a{0}: &a{0} [*a{1}]\n", i, i - 1);
    if (i <= 60)
      doubling += fmt::format("  T{0}: {{components: {{a: T{1}, b: T{1}}}}}\n", i, i - 1);
    nested += fmt::format("  T{}: {{components: {{a: T{}}}}}\n", i, i - 1);
  }
  EXPECT_THAT(findings(bomb), HasSubstr("aliases of a file may stand for at most"));
  EXPECT_THAT(findings(chain), HasSubstr("nested at most 100 deep"));
  EXPECT_THAT(findings(std::string(3'000'000, '[')), HasSubstr("at most 2000000 brackets"));
  EXPECT_THAT(findings(std::string(10'000, '[')), HasSubstr("nested at most 100 deep"));
  EXPECT_THAT(findings(with_types(doubling + "  M: {components: {a: T60}}")),
              HasSubstr("at most 100000000 atomic"));
  EXPECT_THAT(findings(with_types(nested + "  M: {components: {a: T300}}")),
              HasSubstr("nested at most 200 deep"));
  EXPECT_THAT(findings(with_types("  M: {components: {a: T300}}\n" + nested)),
              HasSubstr("nested at most 200 deep"));
}

TEST(Includes, AreReadOnceFromTheIncludingFolder) {
  const std::string user =
      "exadevs: 1\ninclude: [lib/a.yaml, lib/b.yaml]\nmain: M\ntypes: {M: {components: {x: A}}}";
  const std::string a =
      "exadevs: 1\ninclude: b.yaml\ntypes: {A: {variables: {v: one()}, states: {s: }}}";
  const auto with_b = [&](const std::string& b) {
    return findings(
        files({{"m.yaml", user}, {"lib/a.yaml", a}, {"lib/b.yaml", "exadevs: 1\n" + b}}));
  };
  EXPECT_EQ(with_b("functions: {one(): 1}"), "");
  EXPECT_THAT(with_b("functions: {one(): 1 + z}"),
              HasSubstr("lib/b.yaml:2:24: error: unknown name 'z'"));
  EXPECT_THAT(with_b("include: ../m.yaml"),
              HasSubstr("lib/b.yaml:2:10: error: the includes form a cycle: m.yaml -> a.yaml -> "
                        "b.yaml -> m.yaml"));
  EXPECT_THAT(with_b("include: c.yaml"),
              HasSubstr("lib/b.yaml:2:10: error: cannot include lib/c.yaml"));
  EXPECT_THAT(with_b("types: {A: {states: {s: }}}"),
              HasSubstr("the type 'A' is also defined at lib/a.yaml:3"));
  EXPECT_THAT(findings([](const std::string& path) { return "exadevs: 1\ninclude: x" + path; }),
              HasSubstr("nested at most 32 deep"));
}

TEST(Document, KnowsWhereEachCharacterOfAScalarIs) {
  for (const char* text :
       {"k: a + Z", "k: &x !!str 'a ''b'' + Z'", "k: \"\\\"\\t\\u00e9\\x41 + Z\"",
        "k: a +\n   b +\n\n   Z", "k: >-\n  a +\n  Z\n", "k: |\n  a\n    + Z\n",
        "{\"k\": \"\\ud83d\\ude00 Z\"}", "é: \"a \\\n  Z\""}) {
    const ddml::Document document({"f", text});
    const ddml::Node& node = *document.root().entries.front().value;
    EXPECT_EQ(node.at(node.text.find('Z')).offset, document.source().text.find('Z')) << text;
  }
  EXPECT_EQ(ddml::Document({"f", R"({"k":"\ud83d\ude00\/"})"}).root().find("k")->text,
            "\U0001F600/");
}

TEST(Document, MergesMappings) {
  const ddml::Document document({"f", "a: &a {x: 1, y: 2}\nb: {<<: *a, y: 3}"});
  EXPECT_EQ(document.root().find("b")->find("x")->text, "1");
  EXPECT_EQ(document.root().find("b")->find("y")->text, "3");
}

TEST(Check, GivesDamagedExamplesFindingsWithAPlaceAndAgreesWithLoad) {
  std::mt19937 random(11);
  const std::string_view marks = " \n:-,[]{}()'\"&*#|>.0a";
  int refused = 0;
  for (const char* name : {"traffic-light.yaml", "gpt.yaml", "oven.json"}) {
    const std::string whole = text::read_text(std::string(EXADEVS_EXAMPLES "/") + name);
    for (int trial = 0; trial < 150; ++trial) {
      std::string text = whole;
      const std::size_t at = random() % text.size();
      const std::size_t removed = random() % 4;
      text.replace(at, removed, random() % 2, marks[random() % marks.size()]);
      const ddml::OpenFile open = files({{"m.yaml", text}});
      const std::vector<ddml::Diagnostic> found = ddml::check("m.yaml", open);
      for (const ddml::Diagnostic& one : found) {
        ASSERT_TRUE(one.place.line >= 1 && one.place.column >= 1) << text;
        ASSERT_LE(one.place.line, 1 + std::ranges::count(text, '\n')) << text;
      }
      try {
        const ModelEntry entry = ddml::load("m.yaml", open);
        entry.build(Arguments(entry.parameters, {}));
      } catch (const InputError&) {
        ASSERT_FALSE(found.empty()) << text;
        ++refused;
      }
    }
  }
  EXPECT_GT(refused, 100);
}

}  // namespace
}  // namespace exadevs::test
