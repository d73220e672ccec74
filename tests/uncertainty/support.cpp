#include "uncertainty/support.hpp"

#include <exadevs/core/error.hpp>
#include <exadevs/mpi/detail/transport.hpp>
#include <exadevs/mpi/run.hpp>

namespace exadevs::test {
namespace {

class OutputList final : public Recorder {
 public:
  using Recorder::format;
  void format(const TopOutput& output, std::string& record) override {
    record = std::string(output.message.port) + '=' + output.message.value.text();
  }
  void write(const Time& time, std::string_view record) override {
    const std::size_t equals = record.find('=');
    outputs.push_back(
        {std::string(record.substr(0, equals)), std::string(record.substr(equals + 1)), {time}});
  }

  std::vector<TimedMessage> outputs;
};

std::string messages_text(const std::vector<TimedMessage>& messages) {
  std::string text;
  for (const auto& [port, value, time] : messages)
    text.append(" ").append(port).append("=").append(value).append("@").append(time.to_string());
  return text;
}

bool value_fits(const std::string& value, const std::string& shown) {
  if (value == shown) return true;
  try {
    // A real may be written with an exponent.
    const std::optional<Interval> range = Interval::parse(shown);
    return (range ? *range : Interval{Time::parse(shown)}).contains(Time::parse(value));
  } catch (const TimeError&) {
    return false;
  }
}

}  // namespace

ExploreOptions options_with(std::vector<UncertainEvent> events, ExploreOptions options) {
  options.inputs = [events = std::move(events)](UncertainInputs& inputs) {
    for (const auto& [time, port, value] : events)
      inputs.add(time, port, {value}, Interval::parse(value));
  };
  return options;
}

Exploration explore_alone(const ModelEntry& model, const ExploreOptions& options,
                          const std::vector<std::string>& assignments) {
  Job alone(nullptr);
  return explore(alone, model, Arguments(model.parameters, assignments), options).value();
}

std::vector<Leaf> leaves_of(const TrajectoryTree& tree) {
  std::vector<Leaf> leaves;
  tree.for_each_leaf([&leaves](const Leaf& leaf) { leaves.push_back(leaf); });
  return leaves;
}

std::string text_of(const TrajectoryTree& tree) {
  std::string text;
  for (std::size_t number = 0; number < tree.size(); ++number) {
    const TreeNode node = tree.node(number);
    text += std::to_string(node.parent.value_or(0)) + ' ' +
            std::to_string(node.same_as.value_or(0)) + ' ' + node.time.to_string() +
            messages_text(node.inputs) + " ->" + messages_text(node.outputs) + ' ' + node.reason;
    for (const auto& [model, state] : node.states) text.append(" ").append(model).append(state);
    text += '\n';
  }
  for (const Leaf& leaf : leaves_of(tree)) {
    text += messages_text(leaf.outputs);
    for (const auto& event : leaf.witness.value_or(ExactInput()).events)
      text += ' ' + event.time.to_string();
    text += '\n';
  }
  return text;
}

Trajectory run_exactly(const ModelEntry& model, const ExactInput& input,
                       const ExploreOptions& options) {
  OutputList list;
  const auto give = [&input](Inputs& inputs) {
    for (const auto& [time, port, value] : input.events) inputs.add_text(time, port, {value});
  };
  const Arguments arguments(model.parameters, input.parameters);
  Job alone(nullptr);
  try {
    run(alone, [&] { return model.build(arguments); },
        {.settings = options.settings,
         .until = options.until,
         .inputs = give,
         .recorders = {&list}});
  } catch (const ModelError&) {
    return {list.outputs, true};
  }
  return {list.outputs};
}

bool lands_in(const Trajectory& trajectory, const Leaf& leaf) {
  const auto fits = [](const TimedMessage& output, const TimedMessage& shown) {
    return output.port == shown.port && shown.time.contains(output.time.lower) &&
           value_fits(output.value, shown.value);
  };
  return trajectory.has_failed == (leaf.ending == Ending::failure) &&
         std::ranges::equal(trajectory.outputs, leaf.outputs, fits);
}

bool lands_in_any(const Trajectory& trajectory, const std::vector<Leaf>& leaves) {
  return std::ranges::any_of(leaves, [&](const Leaf& leaf) { return lands_in(trajectory, leaf); });
}

std::vector<Time> grid_in(const Interval& interval, int steps) {
  std::vector<Time> points;
  const auto add = [&](const Time& point) {
    if (interval.contains(point) && (points.empty() || points.back() != point))
      points.push_back(point);
  };
  add(interval.lower);
  for (Time step = (interval.lower * steps).floor(); step / steps < interval.upper; step += 1)
    add(step / steps);
  add(interval.upper);
  return points;
}

}  // namespace exadevs::test
