#include <exadevs/cli/detail/explore/files.hpp>
#include <exadevs/cli/detail/json_text.hpp>
#include <exadevs/text/detail/csv.hpp>
#include <exadevs/text/detail/printable.hpp>

#include <fmt/core.h>

#include <array>
#include <charconv>

namespace exadevs::detail {
namespace {

constexpr int tree_format = 1;
/// A DOT label shows no more states than this.
constexpr std::size_t max_drawn_states = 8;

/// An integer that every reader of JSON keeps exactly is a number, and all else a text.
std::string value_json(const std::string& value) {
  std::int64_t whole = 0;
  std::from_chars(value.data(), value.data() + std::min<std::size_t>(value.size(), 15), whole);
  return std::to_string(whole) == value ? value : json_text(value);
}

std::string port_json(const TimedMessage& message) {
  return fmt::format(R"("port":{},"value":{})", json_text(message.port), value_json(message.value));
}

std::string ending_json(Ending ending, const std::string& reason) {
  std::string json = fmt::format(R"("end":"{}")", name_of(ending));
  return reason.empty() ? json : json + R"(,"reason":)" + json_text(reason);
}

std::string node_json(std::size_t number, const TreeNode& node) {
  constexpr std::array collisions{"none", "input", "scheduled"};
  const auto message = [](const TimedMessage& one) { return '{' + port_json(one) + '}'; };
  std::string json =
      fmt::format(R"({{"id":{},"parent":{},"time":"{}")", number,
                  node.parent ? std::to_string(*node.parent) : "null", node.time.to_string());
  if (node.collision != Collision::none)
    json += fmt::format(R"(,"collision":"{}")", collisions.at(static_cast<int>(node.collision)));
  if (!node.inputs.empty()) json += R"(,"inputs":)" + json_list(node.inputs, message);
  if (!node.outputs.empty()) json += R"(,"outputs":)" + json_list(node.outputs, message);
  for (const TreeNode::State& state : node.states) {
    json += &state == node.states.data() ? R"(,"states":{)" : ",";
    json += json_text(state.model) + ':' + json_text(state.text);
  }
  if (!node.states.empty()) json += '}';
  if (node.same_as) json += fmt::format(R"(,"same_as":{})", *node.same_as);
  if (node.ending != Ending::none) json += ',' + ending_json(node.ending, node.reason);
  return json + '}';
}

/// One line of a label, set flush left.
std::string dot_line(std::string_view text) {
  std::string line;
  for (const char letter : text::printable(text)) {
    if (letter == '"' || letter == '\\') line += '\\';
    line += letter == '&' ? "&amp;" : letter == '\n' || letter == '\r' ? " " : std::string{letter};
  }
  return line + "\\l";
}

std::string dot_label(const TreeNode& node) {
  std::string label = dot_line(node.time.to_string());
  if (!node.inputs.empty()) label += dot_line("in: " + messages_text(node.inputs));
  if (!node.outputs.empty()) label += dot_line("out: " + messages_text(node.outputs));
  for (std::size_t at = 0; at < std::min(node.states.size(), max_drawn_states); ++at)
    label += dot_line(node.states[at].model + ' ' + node.states[at].text);
  if (node.states.size() > max_drawn_states)
    label += dot_line(fmt::format("and {} more", node.states.size() - max_drawn_states));
  if (node.ending == Ending::none) return label;
  return label + dot_line(name_of(node.ending) + (node.reason.empty() ? "" : ": " + node.reason));
}

}  // namespace

TreeView::TreeView(const TrajectoryTree& whole, bool shows_only_outputs)
    : tree(whole), only_outputs(shows_only_outputs), is_shown_(whole.size(), !only_outputs) {
  for (std::size_t number = 0; only_outputs && number < tree.size(); ++number) {
    const TreeNode node = tree.node(number);
    is_shown_[number] =
        !node.parent || node.same_as || !node.outputs.empty() || node.ending != Ending::none;
    if (node.same_as) is_shown_[*node.same_as] = true;
  }
}

void TreeView::for_each(const std::function<void(std::size_t, const TreeNode&)>& visit) const {
  std::vector<std::size_t> shown_above(only_outputs ? tree.size() : 0);
  for (std::size_t number = 0; number < tree.size(); ++number) {
    TreeNode node = tree.node(number);
    if (only_outputs) {
      if (node.parent) node.parent = shown_above[*node.parent];
      shown_above[number] = is_shown_[number] ? number : node.parent.value();
      node.states.clear();
      node.inputs.clear();
      node.collision = Collision::none;
    }
    if (is_shown_[number]) visit(number, node);
  }
}

const char* name_of(Ending ending) {
  constexpr std::array names{"", "passive", "until", "halt", "failure", "unexplored"};
  return names.at(static_cast<std::size_t>(ending));
}

std::string messages_text(const std::vector<TimedMessage>& messages) {
  std::string text;
  for (const TimedMessage& message : messages) {
    text += (text.empty() ? "" : ", ") + message.port;
    if (!message.value.empty()) text += '=' + message.value;
  }
  return text;
}

std::string witness_json(const std::optional<ExactInput>& witness) {
  if (!witness) return R"("witness":null)";
  std::string json =
      R"("witness":)" + json_list(witness->events, [](const ExactInput::Event& event) {
        return fmt::format(R"({{"time":"{}","port":{},"value":{}}})", event.time.to_string(),
                           json_text(event.port), value_json(event.value));
      });
  if (witness->parameters.empty()) return json;
  return json + R"(,"parameters":)" + json_list(witness->parameters, json_text);
}

void write_tree_json(const TreeView& view, text::OutputFile& file) {
  file.write(fmt::format(
      R"({{"format":"exadevs tree","version":{},"of":"{}","exact":{},"complete":{},"nodes":[)",
      tree_format, view.only_outputs ? "outputs" : "states", view.tree.is_exact(),
      view.tree.is_complete()));
  const char* separator = "\n";
  view.for_each([&](std::size_t number, const TreeNode& node) {
    file.write(std::exchange(separator, ",\n") + node_json(number, node));
  });
  file.write("\n]}\n");
}

void write_tree_dot(const TreeView& view, text::OutputFile& file) {
  file.write(fmt::format("// exadevs tree {}\ndigraph tree {{\n  rankdir=LR;\n", tree_format));
  if (!view.tree.is_exact() || !view.tree.is_complete()) {
    file.write(fmt::format("  labelloc=t;\n  label=\"{}{}\";\n",
                           view.tree.is_exact() ? "" : "A superset, by bounds. ",
                           view.tree.is_complete() ? "" : "Incomplete."));
  }
  file.write("  node [shape=box, style=rounded, fontname=\"sans-serif\", fontsize=10];\n");
  view.for_each([&](std::size_t number, const TreeNode& node) {
    const char* look = node.ending == Ending::failure      ? ", color=red"
                       : node.ending == Ending::unexplored ? ", style=dashed"
                       : !node.outputs.empty()             ? ", penwidth=2"
                                                           : "";
    file.write(fmt::format("  n{} [label=\"{}\"{}];\n", number, dot_label(node), look));
    if (node.parent) file.write(fmt::format("  n{} -> n{};\n", *node.parent, number));
    if (node.same_as)
      file.write(
          fmt::format("  n{} -> n{} [style=dotted, constraint=false];\n", number, *node.same_as));
  });
  file.write("}\n");
}

void write_leaves(const TrajectoryTree& tree, text::OutputFile& file) {
  tree.for_each_leaf([&](const Leaf& leaf) {
    const std::string outputs = json_list(leaf.outputs, [](const TimedMessage& output) {
      return fmt::format(R"({{{},"time":"{}"}})", port_json(output), output.time.to_string());
    });
    file.write(fmt::format(R"({{"outputs":{},"exact":{},{},"node":{},{}}})"
                           "\n",
                           outputs, tree.is_exact(), witness_json(leaf.witness), leaf.node,
                           ending_json(leaf.ending, leaf.reason)));
  });
}

std::string witness_csv(const ExactInput& witness) {
  std::string csv;
  for (const std::string& parameter : witness.parameters)
    csv += "# with the parameter " + text::printable(parameter) + '\n';
  csv += "time,port,value\n";
  for (const auto& [time, port, value] : witness.events)
    csv += time.to_string() + ',' + text::csv_field(port) + ',' + text::csv_field(value) + '\n';
  return csv;
}

}  // namespace exadevs::detail
