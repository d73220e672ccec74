#include <exadevs/cli/detail/explore/files.hpp>
#include <exadevs/cli/detail/explore/report.hpp>
#include <exadevs/cli/detail/json_text.hpp>
#include <exadevs/cli/detail/summary.hpp>
#include <exadevs/text/detail/printable.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace exadevs::detail {
namespace {

constexpr std::size_t max_tree_lines = 60;
constexpr std::size_t max_listed = 8;
constexpr std::array verdict_names{"always", "possibly", "never"};

/// fmt::join would put unoptimised copies of fmt's functions in the program, which libfmt then
/// uses.
template <class Items>
std::string separated(const Items& items, std::string_view separator) {
  std::string text;
  std::string_view before;
  for (const auto& item : items)
    text += fmt::format("{}{}", std::exchange(before, separator), item);
  return text;
}

std::string on_one_line(const std::string& text) {
  std::string line = text::printable(text);
  std::ranges::replace_if(
      line, [](char c) { return c == '\n' || c == '\r'; }, ' ');
  return line;
}

std::string node_line(std::size_t number, const TreeNode& node, bool only_outputs) {
  std::string line = fmt::format("#{} at {}", number, node.time.to_string());
  if (!node.inputs.empty() && !only_outputs) line += "  in: " + messages_text(node.inputs);
  if (!node.outputs.empty()) line += "  out: " + messages_text(node.outputs);
  const std::size_t shown = only_outputs ? 0 : node.states.size() > 3 ? 2 : node.states.size();
  for (std::size_t at = 0; at < shown; ++at)
    line += "  " + node.states[at].model + ' ' + node.states[at].text;
  if (shown != 0 && shown < node.states.size())
    line += fmt::format("  and {} more", node.states.size() - shown);
  if (node.same_as) line += fmt::format("  goes on as #{}", *node.same_as);
  if (node.ending != Ending::none)
    line += fmt::format("  ({}{}{})", name_of(node.ending), node.reason.empty() ? "" : ": ",
                        node.reason);
  return on_one_line(line);
}

/// Only a fork indents, so that a long branch reads from top to bottom.
std::string tree_text(const TrajectoryTree& tree, bool only_outputs) {
  struct Line {
    std::size_t node;
    std::string lead;
    std::string indent;
  };
  std::vector<Line> lines;
  const auto add = [&lines](const std::vector<std::size_t>& nodes, const std::string& indent) {
    if (nodes.size() == 1) return lines.push_back({nodes[0], indent, indent});
    for (auto node = nodes.rbegin(); node != nodes.rend(); ++node) {
      const bool is_last = node == nodes.rbegin();
      lines.push_back(
          {*node, indent + (is_last ? "└─ " : "├─ "), indent + (is_last ? "   " : "│  ")});
    }
  };
  std::string text = "\nTree\n";
  add(tree.starts(), "  ");
  std::size_t shown = 0;
  for (; !lines.empty() && shown < max_tree_lines; ++shown) {
    const Line line = std::move(lines.back());
    lines.pop_back();
    text += line.lead + node_line(line.node, tree.node(line.node), only_outputs) + '\n';
    add(tree.children(line.node), line.indent);
  }
  if (shown < tree.size())
    text += fmt::format("  and {} more nodes, which --tree FILE gives\n", tree.size() - shown);
  return text;
}

std::string answer_text(const std::string& question, const Answer& answer, bool is_about_state) {
  std::string text =
      fmt::format("  {}: {}", question, verdict_names.at(static_cast<std::size_t>(answer.verdict)));
  const bool is_single = answer.verdict != Answer::Verdict::possibly;
  if (is_about_state && is_single) text += ' ' + on_one_line(answer.outcomes.front().text);
  if (answer.times) {
    text += fmt::format(", in {}", answer.times->to_string());
    if (answer.first_times && answer.first_times != answer.times)
      text += fmt::format(", and first in {}", answer.first_times->to_string());
  }
  text += answer.is_complete ? "\n" : " (as far as the incomplete tree shows)\n";
  for (std::size_t at = 0; at < std::min(answer.outcomes.size(), max_listed); ++at) {
    const auto& [outcome, witness] = answer.outcomes[at];
    if (is_single && !witness) continue;
    text += "    " +
            on_one_line((is_single ? "such as" : outcome) +
                        (witness ? " with " + witness_text(*witness) : "")) +
            '\n';
  }
  if (answer.outcomes.size() > max_listed)
    text +=
        fmt::format("    and {} more, which --json gives\n", answer.outcomes.size() - max_listed);
  return text;
}

std::string answer_json(const std::string& question, const Answer& answer) {
  std::vector<std::string> outcomes;
  for (const auto& [text, witness] : answer.outcomes)
    outcomes.push_back(
        fmt::format(R"({{"outcome":{},{}}})", json_text(text), witness_json(witness)));
  std::string json =
      fmt::format(R"({{"question":{},"answer":"{}","complete":{},"outcomes":[{}])",
                  json_text(question), verdict_names.at(static_cast<std::size_t>(answer.verdict)),
                  answer.is_complete, separated(outcomes, ","));
  if (const auto& times = answer.times) {
    json += fmt::format(R"(,"earliest":"{}","latest":"{}","times":"{}")", times->lower.to_string(),
                        times->upper.to_string(), times->to_string());
  }
  if (answer.first_times) json += fmt::format(R"(,"first":"{}")", answer.first_times->to_string());
  return json + '}';
}

}  // namespace

std::string limit_text(const ExploreRequest& request, Exploration::Stop stop) {
  switch (stop) {
    case Exploration::Stop::max_nodes:
      return fmt::format(
          "it reached the limit of {} nodes (--max-nodes{})", request.options.max_nodes,
          request.options.until.is_infinite() ? "; an endless model needs --until" : "");
    case Exploration::Stop::max_memory:
      return "it reached the limit on memory (--max-memory)";
    case Exploration::Stop::max_wall:
      return "it ran out of wall time (--max-wall)";
    default:
      return "a signal stopped it";
  }
}

std::string witness_text(const ExactInput& witness) {
  std::vector<std::string> parts = witness.parameters;
  for (const auto& [time, port, value] : witness.events)
    parts.push_back(messages_text({{port, value, {}}}) + " at " + time.to_string());
  if (parts.size() > max_listed) {
    parts[max_listed] = fmt::format("and {} more", parts.size() - max_listed);
    parts.resize(max_listed + 1);
  }
  return parts.empty() ? "no input" : separated(parts, ", ");
}

std::string exploration_text(const std::string& model, const ExploreRequest& request,
                             const Exploration& exploration, const Time& leaves) {
  const TrajectoryTree& tree = exploration.tree;
  std::string text = fmt::format("{}: {} explored on {} in {}\n", model,
                                 counted(exploration.atomics, "atomic model"),
                                 counted(exploration.peak_rss_bytes.size(), "rank"),
                                 counted(exploration.group_tasks.size(), "group"));
  const auto row = [&text](std::string_view label, const std::string& value) {
    text += fmt::format("  {:<12} {}\n", label, value);
  };
  if (exploration.spawned != 0) row("spawned", counted(exploration.spawned, "group"));
  row("method",
      tree.is_exact() ? "exact" : "bounds: a superset, which may have ways that no input takes");
  row("complete",
      tree.is_complete() ? "yes" : "no: " + limit_text(request, exploration.stopped_by));
  row("leaves", leaves.to_string());
  const double seconds = std::max(exploration.run_seconds, 1e-9);
  row("nodes", fmt::format("{} in {:.3g} s ({} a second)", tree.size(), seconds,
                           brief_count(static_cast<double>(tree.size()) / seconds)));
  text += tree_text(tree, request.only_outputs);
  if (!exploration.answers.empty()) text += "\nAnswers\n";
  for (std::size_t at = 0; at < exploration.answers.size(); ++at) {
    text += answer_text(request.questions[at], exploration.answers[at],
                        request.options.questions[at].kind == Question::Kind::state);
  }
  return text;
}

std::string exploration_json(const std::string& model, const ExploreRequest& request,
                             const Exploration& exploration, const Time& leaves) {
  constexpr std::array stops{"complete", "max-nodes", "max-memory", "max-wall", "signal"};
  const TrajectoryTree& tree = exploration.tree;
  const Settings& settings = request.options.settings;
  std::vector<std::string> members;
  const auto add = [&members](std::string_view key, const auto& json) {
    members.push_back(fmt::format(R"("{}":{})", key, json));
  };
  const auto list = [](const auto& items) { return fmt::format("[{}]", separated(items, ",")); };
  add("model", json_text(model));
  add("version", json_text(EXADEVS_VERSION));
  add("seed", settings.seed);
  add("semantics", json_text(name_of(settings.semantics)));
  add("method", json_text(tree.is_exact() ? "exact" : "bounds"));
  add("ranks", exploration.peak_rss_bytes.size());
  add("groups", exploration.group_tasks.size());
  add("spawned", exploration.spawned);
  add("atomics", exploration.atomics);
  add("end_time", json_text(exploration.end_time.to_string()));
  add("stopped_by", json_text(stops.at(static_cast<std::size_t>(exploration.stopped_by))));
  add("resumed", exploration.resumed);
  add("sync_rounds", exploration.sync_rounds);
  add("remote_messages", exploration.remote_messages);
  add("build_seconds", exploration.build_seconds);
  add("run_seconds", exploration.run_seconds);
  add("group_tasks", list(exploration.group_tasks));
  add("peak_rss_bytes", list(exploration.peak_rss_bytes));
  add("results", fmt::format(R"({{"leaves":{},"nodes":{},"complete":{},"exact":{}}})",
                             leaves.to_string(), tree.size(), tree.is_complete(), tree.is_exact()));
  std::vector<std::string> answers;
  for (const Answer& answer : exploration.answers)
    answers.push_back(answer_json(request.questions[answers.size()], answer));
  if (!answers.empty()) add("answers", list(answers));
  return fmt::format("{{{}}}\n", separated(members, ","));
}

}  // namespace exadevs::detail
