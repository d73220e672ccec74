#include <exadevs/core/detail/path_finder.hpp>
#include <exadevs/core/detail/snapshot.hpp>
#include <exadevs/core/error.hpp>
#include <exadevs/core/inputs.hpp>
#include <exadevs/text/detail/suggest.hpp>
#include <exadevs/text/error.hpp>
#include <exadevs/uncertainty/detail/problem.hpp>

#include <fmt/core.h>

namespace exadevs::detail {
namespace {

/// The unknown that stands for `numbers` in `range`.
Unknowns::Declared declared_as(Numbers numbers, const Interval& range,
                               ExploreOptions::Method method) {
  if (numbers == Numbers::real && method == ExploreOptions::Method::exact && !range.is_point()) {
    throw InputError(
        "arithmetic on reals rounds, so an uncertain one has no exact tree. Use --method bounds, "
        "or the domain 'number'");
  }
  const bool has_whole_ends = range.lower.is_integer() && range.upper.is_integer();
  if (numbers != Numbers::whole && !(numbers == Numbers::any && has_whole_ends)) return {range};
  const Time least = range.lower.floor();
  const Time most = range.upper.floor();
  const Interval wholes{range.contains(least) ? least : least + 1,
                        most == range.upper && range.upper_open ? most - 1 : most};
  if (wholes.upper < wholes.lower) throw InputError("there is no whole number in this interval");
  return {wholes, true};
}

/// Values with which to try a parser: the ends that belong to the range, and one inside it.
std::vector<Time> trials_of(const Unknowns::Declared& unknown) {
  std::vector<Time> trials{sample_of(unknown.range, unknown.is_whole)};
  if (!unknown.range.lower_open) trials.push_back(unknown.range.lower);
  if (!unknown.range.upper_open) trials.push_back(unknown.range.upper);
  return trials;
}

}  // namespace

Time sample_of(const Interval& range, bool is_whole) {
  const Time middle = (range.lower + range.upper) / 2;
  return is_whole ? middle.floor() : middle;
}

class Problem::Collector final : public UncertainInputs {
 public:
  struct Entry {
    Event event;
    Interval time;
    Unknowns::Declared values;
  };

  Collector(const FlatModel& model, ExploreOptions::Method method)
      : inputs_(model, [](const auto&... /*event*/) {}), method_(method) {}

  std::vector<std::string> port_names() const override { return inputs_.port_names(); }

  void add(const Interval& time, const std::string& port, const InputText& value,
           const std::optional<Interval>& values) override {
    Entry entry{{static_cast<Index>(entries.size()), port, value.text, value.text}, time, {}};
    if (time.lower.is_negative())
      throw InputError("an event cannot be before time 0, as in " + time.to_string());
    if (values) {
      classify(entry, *values);
    } else {
      const auto number = [&] { return entry.event.number = value.number(); };
      inputs_.add_text({}, port, {value.text, number});
    }
    if (!entries.empty()) {
      const Entry& last = entries.back();
      entry.event.is_twin =
          last.time == time && last.event.port == port && last.event.text == value.text;
    }
    entries.push_back(std::move(entry));
  }

  std::vector<Entry> entries;

 private:
  bool accepts(const std::string& port, const InputText& value) {
    try {
      inputs_.add_text({}, port, value);
      return true;
    } catch (const std::exception&) {
      return false;
    }
  }

  /// Only the port's parser knows whether [1,2] is a text, a list, or some kind of number.
  void classify(Entry& entry, const Interval& values) {
    Event& event = entry.event;
    std::optional<Numbers> asked;
    const auto note = [&](Numbers numbers) {
      asked = numbers;
      return values.lower;
    };
    if (accepts(event.port, {.text = event.text, .uncertain = note}) && !asked) return;

    if (!asked && accepts(event.port, {(values.lower.floor() + 0.5_s).to_string()})) {
      throw InputError(
          "it holds a floating-point number, which cannot be uncertain. Give the port the type "
          "Time");
    }
    event.value = asked ? Event::Value::uncertain : Event::Value::spelt_out;
    entry.values = declared_as(asked.value_or(Numbers::whole), values, method_);
    for (const Time& trial : trials_of(entry.values)) {
      InputText input{trial.to_string()};
      if (asked) input.uncertain = [&trial](Numbers /*numbers*/) { return trial; };
      inputs_.add_text({}, event.port, input);
    }
  }

  Inputs inputs_;
  ExploreOptions::Method method_;
};

Problem::Problem(const ModelEntry& entry, const Arguments& arguments,
                 const ExploreOptions& options) {
  Arguments probe = arguments;
  std::map<std::string, Unknowns::Declared> uncertain;
  for (auto& [name, input] : probe.values_) {
    try {
      const std::optional<Interval> range = Interval::parse(input.text);
      if (!range) continue;
      input.uncertain = [&, &name = name, range](Numbers numbers) {
        try {
          const auto& declared = uncertain[name] = declared_as(numbers, *range, options.method);
          return sample_of(declared.range, declared.is_whole);
        } catch (const InputError& error) {
          arguments.refuse(name, error.what());
        }
      };
    } catch (const TimeError& error) {
      // It may yet be a list or a text.
      input.uncertain = [&, &name = name, cause = std::string(error.what())](Numbers) -> Time {
        arguments.refuse(name, cause);
      };
    }
  }
  const FlatModel model(entry.build(probe).network());
  if (model.time_type() != typeid(Time))
    throw ModelError("only a model whose time type is Time can be explored");
  require_savable(model, "exploring");
  atomics = model.size();
  structure = model.fingerprint();
  for (const Question& question : options.questions) check(question, model, options.until);

  Collector collector(model, options.method);
  if (options.inputs) options.inputs(collector);
  std::stable_sort(collector.entries.begin(), collector.entries.end(),
                   [](const auto& a, const auto& b) { return a.time.lower < b.time.lower; });
  for (auto& [event, time, values] : collector.entries) {
    events.push_back(std::move(event));
    unknowns.declared.push_back({time});
    unknowns.declared.push_back(values);
  }
  unknowns.events = static_cast<Index>(events.size());
  for (const auto& [name, declared] : uncertain) {
    parameters.push_back(name);
    unknowns.declared.push_back(declared);
  }
  unknowns.align();
}

void Problem::check(Question question, const FlatModel& model, const Time& until) {
  if (question.kind != Question::Kind::when && until < question.time) {
    throw InputError(
        fmt::format("a question is about time {}, but the runs end at {}. Raise --until",
                    question.time.to_string(), until.to_string()));
  }
  std::vector<std::string> ports;
  for (const PortInfo& port : model.interface().outputs) ports.push_back(port.name);
  const bool is_port = std::ranges::count(ports, question.subject) != 0;
  if (!is_port && (question.kind != Question::Kind::state || question.value)) {
    throw InputError(fmt::format("the top model has no output '{}'.{}", question.subject,
                                 text::suggestion(question.subject, ports)));
  }
  if (!is_port) {
    Range found;
    try {
      found = PathFinder(model).find(question.subject);
    } catch (const InputError& error) {
      const auto port = text::closest(question.subject, ports);
      throw InputError(
          fmt::format("a question with 'at' is about an atomic model or an output: {}{}",
                      error.what(), port ? " There is also the output '" + *port + "'." : ""));
    }
    if (found.size() != 1)
      throw InputError(fmt::format("'{}' is not one atomic model", question.subject));
    question.subject = model.path(found.first);
  }
  questions.emplace_back(std::move(question), is_port);
}

Arguments Problem::bind(Arguments arguments, const std::function<Time(Symbol)>& value) const {
  Symbol symbol = symbol_of_parameter(0);
  for (const std::string& name : parameters) {
    arguments.values_.at(name).uncertain = [value, symbol](Numbers) { return value(symbol); };
    ++symbol;
  }
  return arguments;
}

}  // namespace exadevs::detail
