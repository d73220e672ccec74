#include <exadevs/cli/detail/export/block.hpp>

#include <fmt/core.h>

#include <algorithm>

// Each of these mirrors a maker in models/blocks/detail.
namespace exadevs::detail::cpp {
namespace {

constexpr char span = Block::time;
constexpr char count = Block::count;
constexpr char integer = Block::integer;
constexpr char truth = Block::truth;
constexpr char words = Block::text;

std::string options(const std::string& type, const Lines& fields) {
  return "blocks::" + type + '{' + joined(fields) + '}';
}

std::string schedule(Block& b) {
  return options("Schedule",
                 {b.field("dt", span), b.field("start", span), b.field("limit", count)});
}

std::string paths(Block& b, const char* ports) {
  return options("Paths", b.has("elements") ? Lines{b.get("elements", count), "true"}
                                            : Lines{b.get(ports, count)});
}

std::string queue_options(Block& b) {
  Lines fields{b.field("capacity", count)};
  if (b.has("discipline") || b.has("priority")) {
    fields.push_back(".discipline = " + (b.has("discipline")
                                             ? b.choice("discipline", "blocks::Discipline",
                                                        {"fifo", "lifo", "priority"})
                                             : "blocks::Discipline::priority"));
  }
  if (b.has("priority")) fields.push_back(".priority = " + b.formula("priority", 'K', "T"));
  fields.push_back(b.field("dr", span));
  if (b.is_given("contents")) {
    const Code contents = b.code("contents");
    const Sort item = b.sort('T', contents.sort.is(Sort::unknown) ? Sort() : contents.sort.item());
    fields.push_back(".contents = " +
                     converted(contents, {item.leaf, item.lists + 1}).operand(Binding::primary) +
                     ".to_vector()");
  }
  fields.push_back(b.field("requests", count));
  return options(fmt::format("QueueOptions<{}, {}>", b.sort('T').type(), b.sort('K').type()),
                 fields);
}

/// The rows as Values. What their second items can be flows into the letter's type.
std::string table(Block& b, char letter) {
  const Code rows = b.code("table");
  const auto is_pair = [](const Code& row) {
    return row.form == Code::Form::list && row.parts.size() == 2;
  };
  if (rows.form == Code::Form::list && std::ranges::all_of(rows.parts, is_pair)) {
    for (const Code& row : rows.parts) b.sort(letter, row.parts[1].sort);
  } else if (rows.sort.leaf != Sort::unknown) {
    b.sort(letter, rows.sort.item().item());
  }
  return converted(rows, {Sort::any, 2}).text;
}

Lines table_generator(Block& b) {
  const std::string rows = table(b, 'T');
  return {call("timed_rows<" + b.sort('T').type() + '>', {rows, b.resolution()}, {}).text,
          b.get("period", span)};
}

Lines lookup_table(Block& b) {
  const std::string rows = table(b, 'R');
  const std::string fallback = b.has("default") ? "Value(" + b.get("default", 'R') + ')' : "";
  return {call("look_up<" + b.sort('R').type() + '>', {rows, fallback}, {}).text};
}

Lines estimate_collector(Block& b) {
  if (!b.has("cells")) return {"to<std::vector<double>>(" + b.code("quantiles").text + ')'};
  const std::optional<ddml::Value> cells = b.code("cells").constant;
  if (!cells) b.refuse("cells", "it must be a constant. Give 'quantiles' instead.");
  const double parts = cells->to_double();
  Lines quantiles;
  for (int i = 1; i < parts; ++i) quantiles.push_back(ddml::Value(i / parts).to_string());
  return {"std::vector<double>{" + joined(quantiles) + '}'};
}

Lines equation(Block& b) {
  const Code defaults = b.code("defaults");
  if (defaults.form != Code::Form::list)
    b.refuse("defaults", "write it as a list of expressions, such as [0, x].");
  for (const Code& each : defaults.parts) b.sort('T', each.sort);
  const std::vector<Code> names = b.code("inputs").parts;
  Lines operands;
  for (std::size_t i = 0; i < names.size(); ++i) {
    const std::size_t left = names.size() - i;
    const std::string fallback =
        left <= defaults.parts.size()
            ? solid(converted(defaults.parts[defaults.parts.size() - left], b.sort('T'))).text
            : "";
    operands.push_back('{' + joined({names[i].text, fallback}) + '}');
  }
  return {
      fmt::format("std::vector<blocks::Operand<{}>>{{{}}}", b.sort('T').type(), joined(operands)),
      b.formula_of_operands("function"), b.get("hold", truth)};
}

/// Its results can be fractions, whatever it is given.
std::string calculus_start(Block& b) {
  b.sort('T', {Sort::number});
  return b.get("initial", 'T');
}

Lines logger(Block& b) {
  const Lines severities{"emergency", "alert",  "critical",      "error",
                         "warning",   "notice", "informational", "debug"};
  const Lines types{"Emergency", "Alert", "Critical", "Error", "Warn", "Notice", "Info", "Debug"};
  const std::string severity =
      b.name() == "Logger"
          ? b.choice("severity", "blocks::Severity", severities)
          : "blocks::Severity::" + severities[std::ranges::find(types, b.name()) - types.begin()];
  return {options("LoggerOptions", {".severity = " + severity, b.field("file", words),
                                    b.field("facility", count), b.field("append", truth)})};
}

Lines listener(Block& b) {
  if (b.has("file"))
    b.refuse("file", "only a model file can poll a file. Give a 'function' instead.");
  return {b.formula("function", 'T', "c"), schedule(b)};
}

Lines pick(Block& b) {
  return {options(
      "PickOptions",
      {".paths = " + paths(b, "inputs"),
       b.is_given("policy") ? ".policy = " + b.choice("policy", "blocks::Policy",
                                                      {"longest_idle", "shortest_idle", "lowest"})
                            : "",
       b.is_given("busy") ? ".busy = to<std::vector<std::size_t>>(" + b.code("busy").text + ')'
                          : "",
       b.field("fallback", truth)})};
}

Lines nothing(Block& /*block*/) { return {}; }
Lines fold(Block& b) { return {b.get("inputs", count), b.get("hold", truth)}; }
Lines delay(Block& b) { return {b.formula("delay", span, "T")}; }

constexpr const char* queue_ports = "requestdequeue:Q requestrenege:Q take:C dr:N dd:N count:C";

// clang-format off
const Recipe recipes[] = {
  {"ConstantGenerator", "ConstantGenerator", "T", "dt:N",
   [](Block& b) { return Lines{b.get("value", 'T'), schedule(b)}; }},
  {"FunctionGenerator", "FunctionGenerator", "T", "dt:N",
   [](Block& b) { return Lines{b.formula("function", 'T', "c"), schedule(b)}; }},
  {"RandomNumberGenerator", "FunctionGenerator", "T", "dt:N",
   [](Block& b) { return Lines{b.formula("distribution", 'T', "c"), schedule(b)}; }},
  {"TableGenerator", "TableGenerator", "T", "", table_generator},
  {"SingleFire", "SingleFire", "T", "",
   [](Block& b) { return Lines{b.get("item", 'T'), b.get("time", span)}; }},
  {"RandomDelayGenerator", "RandomDelayGenerator", "T", "halt:B",
   [](Block& b) {
     return Lines{b.formula("delay", span, ""), b.formula("item", 'T', "ct"),
                  b.is_given("limit") ? b.get("limit", count) : "{}"};
   }},
  {"BulkGenerator", "BulkGenerator", "", "input:C dt:N output:C",
   [](Block& b) { return Lines{b.get("dt", span)}; }},

  {"SimpleQueue", "SimpleQueue", "TQK", queue_ports, [](Block& b) { return Lines{queue_options(b)}; }},
  {"Queue", "Queue", "TQK", queue_ports,
   [](Block& b) { return Lines{queue_options(b), b.is_given("dd") ? b.get("dd", span) : "{}"}; }},
  {"QueueTracker", "QueueTracker", "T", "dt:N size:C",
   [](Block& b) { return Lines{b.get("dt", span), b.get("size", count)}; }},
  {"Retain", "Retain", "T", "collection:L",
   [](Block& b) { return Lines{b.choice("mode", "bool", {"individual", "collection"})}; }},
  {"Advance", "Advance", "T", "delay:N", delay},

  {"TableCollector", "TableCollector", "T", "clear:C", [](Block& b) { return Lines{b.get("file", words)}; }},
  {"Collector", "Collector", "T", "clear:C",
   [](Block& b) { return Lines{b.is_given("positive") ? b.get("positive", truth) : "{}"}; }, true},
  {"EstimateCollector", "EstimateCollector", "T", "clear:C", estimate_collector, true},
  {"Counter", "Counter", "T", "clear:C count:C", nothing},

  {"Adder", "Adder", "T", "", fold, true},
  {"Multiplier", "Multiplier", "T", "", fold, true},
  {"Equation", "Equation", "TR", "result:R", equation},
  {"Differentiator", "Differentiator", "T", "", [](Block& b) { return Lines{calculus_start(b)}; }, true},
  {"Integrator", "Integrator", "T", "",
   [](Block& b) {
     return Lines{calculus_start(b), b.choice("rule", "blocks::Rule", {"left", "right", "trapezoid"})};
   }, true},
  {"Random", "Random", "TR", "random:R", [](Block& b) { return Lines{b.formula("distribution", 'R', "T")}; }},

  {"Logger", "Logger", "T", "", logger},     {"Emergency", "Logger", "T", "", logger},
  {"Alert", "Logger", "T", "", logger},      {"Critical", "Logger", "T", "", logger},
  {"Error", "Logger", "T", "", logger},      {"Warn", "Logger", "T", "", logger},
  {"Notice", "Logger", "T", "", logger},     {"Info", "Logger", "T", "", logger},
  {"Debug", "Logger", "T", "", logger},
  {"FileWriter", "FileWriter", "T", "",
   [](Block& b) { return Lines{b.get("file", words), b.get("append", truth), b.get("newline", truth)}; }},
  {"FileReader", "FileReader", "", "filename:S contents:S",
   [](Block& b) { return Lines{b.get("binary", truth)}; }},
  {"Listener", "Listener", "T", "dt:N", listener},

  {"Transformer", "Transformer", "TR", "transformed:R",
   [](Block& b) { return Lines{b.formula("function", 'R', "Tt")}; }},
  {"LookupTable", "Transformer", "TR", "transformed:R", lookup_table},
  {"Pack", "Pack", "T", "release:C output:L",
   [](Block& b) { return Lines{b.get("size", count), b.formula("finished", truth, "Tc")}; }},
  {"Unpack", "Unpack", "T", "input:L", nothing},

  {"Finish", "Finish", "T", "", nothing},
  {"Halt", "Halt", "T", "", [](Block& b) { return Lines{b.get("after", count), b.get("reason", words)}; }},
  {"ChooseInput", "ChooseInput", "T", "select:C",
   [](Block& b) { return Lines{b.get("inputs", count), b.get("selected", integer)}; }},
  {"ChooseOutput", "ChooseOutput", "T", "select:C",
   [](Block& b) {
     return Lines{paths(b, "outputs"), b.get("selected", integer), b.formula("route", integer, "Tc")};
   }},
  {"Pick", "Pick", "TQ", "input-:Q release:C output:C free:B", pick},
  {"Guard", "Guard", "T", "",
   [](Block& b) {
     return Lines{b.get("resources", count), b.formula("weight", count, "T"), b.formula("returns", count, "T")};
   }},
  {"Gate", "Gate", "T", "block:B", [](Block& b) { return Lines{b.get("closed", truth)}; }},
  {"Timer", "Timer", "T", "dt:N", [](Block& b) { return Lines{b.get("dt", span)}; }},
  {"Delayer", "Delayer", "T", "", delay},
  {"Sync", "Sync", "T", "", [](Block& b) { return Lines{b.get("inputs", count)}; }},
};
// clang-format on

}  // namespace

const Recipe* find_recipe(const std::string& name) {
  const auto found = std::ranges::find(recipes, name, &Recipe::name);
  return found != std::end(recipes) ? found : nullptr;
}

}  // namespace exadevs::detail::cpp
