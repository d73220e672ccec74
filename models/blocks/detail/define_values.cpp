#include <exadevs/blocks/detail/defining.hpp>
#include <exadevs/ddml/detail/compile.hpp>

// Mathematics, input and output, and transforming.
// clang-format off
namespace exadevs::blocks::detail::define {
namespace {

NativeParameter hold() {
  return value("hold", "false", "An input's last value serves again until a new one comes");
}

constexpr const char* pairing =
    "Values wait in order on each input, and a result takes one from each.";

void name_operands(ddml::NativeType& type, const ddml::Configuration& given) {
  type.inputs.clear();
  std::vector<std::string>& arguments = type.parameters[1].arguments;
  arguments.clear();
  for (const ddml::Value& name : given.get<std::vector<ddml::Value>>("inputs")) {
    if (name.text() == nullptr || !ddml::is_name(*name.text()))
      given.site("inputs").refuse("names that an expression can use", name);
    type.inputs.push_back({*name.text()});
    arguments.push_back(*name.text());
  }
}

ddml::NativeType logger(const std::string& name, const std::string& summary) {
  return {name, summary,
    {text("file", "", "Where it writes; without it, to standard error"),
     value("facility", "19", "From 0 to 23"),
     value("append", "false", "Keeps what the file had before the run")},
    {any("input", "The message")}};
}

std::vector<Definition> loggers() {
  static const std::vector<std::string> severities{
      "emergency", "alert", "critical", "error", "warning", "notice", "informational", "debug"};
  static const std::vector<std::string> names{
      "Emergency", "Alert", "Critical", "Error", "Warn", "Notice", "Info", "Debug"};
  ddml::NativeType general = logger("Logger", "Writes each message as a line of syslog (RFC 5424)");
  general.parameters.push_back(text("severity", "informational",
      "emergency, alert, critical, error, warning, notice, informational or debug"));
  general.atomic = [](const ddml::Configuration& given) {
    return make::logger(given, given.choice("severity", severities));
  };
  std::vector<Definition> all{{general,
      "A line's timestamp is the simulated time after the start of 1970. Its structured data has "
      "the exact time and the block's path. Nothing is sent over the network.",
      "Logger<T = std::string>(LoggerOptions)"}};
  for (std::size_t code = 0; code < names.size(); ++code) {
    all.push_back({logger(names[code], "A Logger of severity " + severities[code]), "",
                   "Logger<T>({Severity::" + severities[code] + "})"});
    all.back().type.atomic = [code](const ddml::Configuration& given) { return make::logger(given, code); };
  }
  return all;
}

std::vector<NativePort> transformed() {
  return {any("transformed", "What the item becomes"), any("original", "The item, in the same step")};
}

}  // namespace

Group mathematics() {
  return {"Mathematics", {
    {{"Adder", "Adds its inputs",
      {port_count("inputs", "How many terms there are"), hold()},
      {number("input-k", "A term, for k from 1")},
      {any("result", "The sum")},
      make::adder, {}, number_ports},
     pairing, "Adder<N = double>(inputs, hold)"},

    {{"Multiplier", "Multiplies its inputs",
      {port_count("inputs", "How many factors there are"), hold()},
      {number("input-k", "A factor, for k from 1")},
      {any("result", "The product")},
      make::multiplier, {}, number_ports},
     pairing, "Multiplier<N = double>(inputs, hold)"},

    {{"Equation", "Computes a function of its inputs",
      {value("inputs", "['x', 'y']", "The names of the inputs", Form::fixed),
       formula("function", required, "The result", {"the inputs"}),
       value("defaults", "[]", "Values for the last inputs, which a result then does not wait for"),
       hold()},
      {any("x", "One for each name in inputs"), any("y", "")},
      {any("result", "The function's value")},
      make::equation, {}, name_operands},
     std::string(pairing) + " It needs at least one new value.",
     "Equation<T, Result = T>(operands, function, hold)"},

    {{"Differentiator", "Gives the slope between successive values",
      {value("initial", "0", "The value at time 0")},
      {number("input", "A value")},
      {any("result", "The slope")},
      make::differentiator},
     "Each value gives a slope from the last value of an earlier instant; at time 0 that slope is "
     "0. Exact values give exact slopes.",
     "Differentiator<N = double>(initial)"},

    {{"Integrator", "Gives the integral of its input over time",
      {value("initial", "0", "The result for the first value"),
       text("rule", "trapezoid", "What holds between two values: left, right or trapezoid")},
      {number("input", "A value")},
      {any("result", "The integral so far")},
      make::integrator},
     "Each value gives a result. Values of one instant enclose no area, so they make a jump. Exact "
     "values give an exact integral.",
     "Integrator<N = double>(initial, Rule)"},

    {{"Random", "Draws a number for each item",
      {formula("distribution", "uniform(0, 1)", "The draw")},
      {any("input", "An item")},
      {any("random", "The number"), any("value", "The item, in the same step")},
      make::random},
     "A bag of items gives a bag of numbers in the same order.",
     "Random<T, Drawn = double>(distribution)"}}};
}

Group input_and_output() {
  Group group{"Input and output", loggers()};
  group.blocks.insert(group.blocks.end(), {
    {{"FileWriter", "Writes each message to a file",
      {text("file", required, "Where it writes"),
       value("append", "false", "Keeps what the file had before the run"),
       value("newline", "true", "Ends each message with a line end")},
      {any("input", "A text, whose bytes are written as they are, or any other value")},
      {},
      make::file_writer},
     "A bag is written in order.",
     "FileWriter<T = std::string>(file, append, newline)"},

    {{"FileReader", "Reads whole files",
      {value("binary", "false", "Gives the bytes as they are, rather than decoded text")},
      {{"filename", "text", "The name of a regular file"}},
      {{"contents", "text", "What it holds; in a model file at most 1 MiB"}},
      make::file_reader},
     "It reads on its own rank, and a file that it cannot read fails the run. What other blocks "
     "write in the same run may not be on the disk yet.",
     "FileReader<>(binary)"},

    {{"Listener", "Polls something outside the model",
      periodic({text("file", "", "A file that holds one value, read as a cell of --input is"),
                formula("function", "", "In its place: what to send", {"count"})}),
      {new_period()},
      {any("listen", "What it found")},
      make::listener},
     "It polls when the time is up, and sends in the next step. A missing or empty file gives no "
     "message. With --realtime it follows a file that another program changes.",
     "Listener<T>(poll, Schedule)"},

    {{"Sound", "Renders a cue for each item to a WAV file, and plays it in real time",
      {text("file", required, "The WAV file, written when the run stops; an hour at most"),
       formula("condition", "true", "Whether the item has a cue"),
       formula("frequency", "440", "Of the tone, in Hz"),
       formula("duration", "", "In seconds; without it 0.2, or all of a recording"),
       formula("volume", "0.5", "From 0 to 1"),
       text("recording", "", "A PCM WAV file, beside the model file, to play in place of a tone"),
       value("from", "0", "The second of the recording at which to begin"),
       value("speed", "1", "Simulated seconds in one second of the file")},
      {any("input", "An item")},
      {},
      make::sound},
     "Cues that overlap are mixed, also those of several blocks with one file. With --realtime, "
     "rank 0 gives each cue to the program that EXADEVS_PLAYER names, or else to paplay or aplay, "
     "on its standard input.",
     "Sound<T>(file, cue, speed)"}});
  return group;
}

Group transforming() {
  return {"Transforming", {
    {{"Transformer", "Applies a function to each item",
      {formula("function", required, "What the item becomes; elapsed is the time since the one before", {"value", "elapsed"})},
      {any("input", "An item")},
      transformed(),
      make::transformer},
     "A bag gives two bags in the same order.",
     "Transformer<T, Result = T>(function)"},

    {{"LookupTable", "Replaces each item by its entry in a table",
      {value("table", required, "Rows [key, result]"),
       value("default", "", "The result for other items; without it they fail the run")},
      {any("input", "A key")},
      transformed(),
      make::lookup_table},
     "A bag gives two bags in the same order.",
     "LookupTable<Key, Result>(table, fallback)"},

    {{"Pack", "Gathers items into lists",
      {value("size", "inf", "A package of so many items leaves"),
       formula("finished", "", "Whether it leaves with this item; count includes the item", {"value", "count"})},
      {any("input", "An item"), any("release", "Any message sends the package, unless it is empty")},
      {{"output", "list", "A package"}},
      make::pack},
     "Items are added one at a time, so a bag can fill several packages. A release follows the "
     "items of its step.",
     "Pack<T>(size, finished)"},

    {{"Unpack", "Sends the items of a list one by one",
      {},
      {{"input", "list", "A package"}},
      {any("output", "Its items")},
      make::unpack},
     "The items of all packages of a step leave as one bag, in order.",
     "Unpack<T>()"}}};
}

}  // namespace exadevs::blocks::detail::define
