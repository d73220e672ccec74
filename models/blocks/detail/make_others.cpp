#include <exadevs/blocks/blocks.hpp>
#include <exadevs/blocks/detail/from_file.hpp>
#include <exadevs/blocks/detail/makers.hpp>
#include <exadevs/ddml/detail/from_text.hpp>

#include <filesystem>

namespace exadevs::blocks::detail::make {
namespace {

Schedule schedule(Given given) {
  return {given.get<Time>("dt"), given.get<Time>("start"), given.get<std::size_t>("limit")};
}

Paths paths(Given given, std::string_view ports) {
  const bool are_elements = given.has("elements");
  return {given.get<std::size_t>(are_elements ? "elements" : ports), are_elements};
}

std::string optional_text(Given given, std::string_view name) {
  return given.has(name) ? given.get<std::string>(name) : "";
}

/// Orders values of different kinds too, and takes 1 and 1.0 for one key.
struct KeyOrder {
  bool operator()(const Value& a, const Value& b) const {
    const auto sort = [](const Value& x) { return x.is(ddml::kind::numeric) ? 0 : x.kind(); };
    if (sort(a) != sort(b)) return sort(a) < sort(b);
    if (a.list() != nullptr)
      return std::ranges::lexicographical_compare(*a.list(), *b.list(), *this);
    return a.boolean() != nullptr ? *a.boolean() < *b.boolean() : a < b;
  }
};

std::optional<Value> poll_file(const std::string& name) {
  if (std::error_code ignored; !std::filesystem::exists(name, ignored)) return std::nullopt;
  const std::string text = read_file(name, false);
  const std::size_t first = text.find_first_not_of(" \t\n");
  if (first == std::string::npos) return std::nullopt;
  return ddml::read_message({text.substr(first, text.find_last_not_of(" \t\n") + 1 - first)}, {});
}

}  // namespace

// Generators

NativeAtomic constant_generator(Given given) {
  return adapt(ConstantGenerator<Value, File>(given.value("value"), schedule(given)));
}

NativeAtomic function_generator(Given given) {
  return adapt(FunctionGenerator<Value, File>(formula<Value, std::size_t>(given, "function"),
                                              schedule(given)));
}

NativeAtomic random_number_generator(Given given) {
  return adapt(FunctionGenerator<Value, File>(formula<Value, std::size_t>(given, "distribution"),
                                              schedule(given)));
}

NativeAtomic table_generator(Given given) {
  return adapt(TableGenerator<Value, File>(pairs<Time>(given, "table"), given.get<Time>("period")));
}

NativeAtomic single_fire(Given given) {
  return adapt<TableGenerator<Value, File>>(
      SingleFire<Value, File>(given.value("item"), given.get<Time>("time")));
}

NativeAtomic bulk_generator(Given given) {
  return adapt(BulkGenerator<File>(given.get<Time>("dt")));
}

// Queues and collectors

NativeAtomic queue_tracker(Given given) {
  return adapt(QueueTracker<Signal, File>(given.get<Time>("dt"), given.get<std::size_t>("size")));
}

NativeAtomic retain(Given given) {
  return adapt(Retain<Value, File>(given.choice("mode", {"individual", "collection"}) == 1));
}

NativeAtomic table_collector(Given given) {
  return adapt(TableCollector<Value, File>(optional_text(given, "file")));
}

NativeAtomic estimate_collector(Given given) {
  if (!given.has("cells"))
    return adapt(EstimateCollector<Value, File>(items<double>(given, "quantiles")));
  const auto cells = given.get<std::size_t>("cells");
  if (cells < 2 || cells > 1000)
    given.site("cells").refuse("an integer from 2 to 1000", given.value("cells"));
  std::vector<double> quantiles;
  for (std::size_t i = 1; i < cells; ++i)
    quantiles.push_back(static_cast<double>(i) / static_cast<double>(cells));
  return adapt(EstimateCollector<Value, File>(quantiles));
}

NativeAtomic counter(Given /*given*/) { return adapt(Counter<Value, File>()); }

// Mathematics

using FileEquation = Equation<Value, Value, File>;

NativeAtomic adder(Given given) {
  return adapt<FileEquation>(
      Adder<Value, File>(given.get<std::size_t>("inputs"), given.get<bool>("hold")));
}

NativeAtomic multiplier(Given given) {
  return adapt<FileEquation>(
      Multiplier<Value, File>(given.get<std::size_t>("inputs"), given.get<bool>("hold")));
}

NativeAtomic equation(Given given) {
  std::vector<Operand<Value>> operands;
  for (std::string& name : items<std::string>(given, "inputs")) operands.push_back({name});
  const std::vector<Value> defaults = items<Value>(given, "defaults");
  if (defaults.size() > operands.size())
    given.site("defaults").refuse("no more items than there are inputs", given.value("defaults"));
  for (std::size_t i = 0; i < defaults.size(); ++i)
    operands[operands.size() - defaults.size() + i].fallback = defaults[i];
  const auto function = [formula = given.formula("function")](const std::vector<Value>& values,
                                                              Context& context) {
    return formula(values.data(), context);
  };
  return adapt(FileEquation(operands, function, given.get<bool>("hold")));
}

NativeAtomic differentiator(Given given) {
  return adapt(Differentiator<Value, File>(given.value("initial")));
}

NativeAtomic integrator(Given given) {
  return adapt(Integrator<Value, File>(
      given.value("initial"), choice<Rule>(given, "rule", {"left", "right", "trapezoid"})));
}

NativeAtomic random(Given given) {
  return adapt(Random<Value, Value, File>(formula<Value, Value>(given, "distribution")));
}

// Input and output

using FileScribe = Scribe<Value, File>;

NativeAtomic logger(Given given, std::size_t severity) {
  return adapt<FileScribe>(
      Logger<Value, File>({static_cast<Severity>(severity), optional_text(given, "file"),
                           given.get<std::size_t>("facility"), given.get<bool>("append")}));
}

NativeAtomic file_writer(Given given) {
  return adapt<FileScribe>(FileWriter<Value, File>(
      given.get<std::string>("file"), given.get<bool>("append"), given.get<bool>("newline")));
}

NativeAtomic file_reader(Given given) { return adapt(FileReader<File>(given.get<bool>("binary"))); }

NativeAtomic listener(Given given) {
  require(given.has("file") != given.has("function"), "give either a 'file' or a 'function'");
  const auto poll = [file = optional_text(given, "file"),
                     function = formula<Value, std::size_t>(given, "function")](std::size_t count,
                                                                                Context& context) {
    return function ? function(count, context) : poll_file(file);
  };
  return adapt(Listener<Value, File>(poll, schedule(given)));
}

NativeAtomic sound(Given given) {
  Cue usual{.recording = optional_text(given, "recording"), .from = given.get<double>("from")};
  if (!usual.recording.empty()) {
    usual.recording = given.path("recording");
    usual.duration = std::numeric_limits<double>::infinity();
  }
  const auto cue = [usual, condition = formula<bool, Value>(given, "condition"),
                    frequency = formula<double, Value>(given, "frequency"),
                    duration = formula<double, Value>(given, "duration"),
                    volume = formula<double, Value>(given, "volume")](
                       const Value& item, Context& context) -> std::optional<Cue> {
    if (!condition(item, context)) return std::nullopt;
    return Cue{frequency(item, context), duration ? duration(item, context) : usual.duration,
               volume(item, context), usual.recording, usual.from};
  };
  return adapt<FileScribe>(
      Sound<Value, File>(given.get<std::string>("file"), cue, given.get<double>("speed")));
}

// Transforming

using FileTransformer = Transformer<Value, Value, File>;

NativeAtomic transformer(Given given) {
  return adapt(FileTransformer(formula<Value, Value, Time>(given, "function")));
}

NativeAtomic lookup_table(Given given) {
  std::map<Value, Value, KeyOrder> table;
  for (const auto& [key, value] : pairs<Value>(given, "table")) {
    if (!table.emplace(key, value).second) given.site("table").refuse("keys that differ", key);
  }
  return adapt<FileTransformer>(LookupTable<Value, Value, KeyOrder, File>(
      std::move(table),
      given.has("default") ? std::optional(given.value("default")) : std::nullopt));
}

NativeAtomic pack(Given given) {
  return adapt(Pack<Value, File>(given.get<std::size_t>("size"),
                                 formula<bool, Value, std::size_t>(given, "finished")));
}

NativeAtomic unpack(Given /*given*/) { return adapt(Unpack<Value, File>()); }

// Routing

NativeAtomic halt(Given given) {
  return adapt(
      Halt<Value, File>(given.get<std::size_t>("after"), given.get<std::string>("reason")));
}

NativeAtomic choose_input(Given given) {
  return adapt(ChooseInput<Value, File>(given.get<std::size_t>("inputs"),
                                        given.get<std::int64_t>("selected")));
}

NativeAtomic choose_output(Given given) {
  return adapt(
      ChooseOutput<Value, File>(paths(given, "outputs"), given.get<std::int64_t>("selected"),
                                formula<std::int64_t, Value, std::size_t>(given, "route")));
}

NativeAtomic pick(Given given) {
  return adapt(Pick<Value, Signal, File>(
      {paths(given, "inputs"),
       choice<Policy>(given, "policy", {"longest_idle", "shortest_idle", "lowest"}),
       items<std::size_t>(given, "busy"), given.get<bool>("fallback")}));
}

NativeAtomic guard(Given given) {
  return adapt(Guard<Value, File>(given.get<std::size_t>("resources"),
                                  formula<std::size_t, Value>(given, "weight"),
                                  formula<std::size_t, Value>(given, "returns")));
}

NativeAtomic gate(Given given) { return adapt(Gate<Value, File>(given.get<bool>("closed"))); }

NativeAtomic sync(Given given) {
  return adapt(Sync<Value, File>(given.get<std::size_t>("inputs")));
}

}  // namespace exadevs::blocks::detail::make
