#include <exadevs/cli/detail/draw/diagrams.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace exadevs::detail::draw {
namespace {

constexpr Stroke eic{"eic", "dotted", "ink", "—··—··", "input coupling (EIC)"};
constexpr Stroke ic{"ic", "solid", "ink", "———", "internal coupling (IC)"};
constexpr Stroke eoc{"eoc", "dashed", "ink", "– – – –", "output coupling (EOC)"};
constexpr Stroke cut{"cut", "solid", "bad", "━━━", "crosses ranks"};

/// Graphviz takes seconds to place more labels than this.
constexpr std::size_t labelled_links = 120;

/// All the couplings between two sockets.
struct Link {
  const Stroke* stroke = nullptr;
  std::vector<const Coupling*> couplings;
  bool is_cut = false;
};

/// Which elements a coupling joins, where that is not simply all to all, and its delay.
std::string describe(const Network& network, const Coupling& coupling) {
  bool is_plain = coupling.pattern != Pattern::addressed;
  const auto elements = [&](const End& end) -> std::string {
    if (end.member == none || !network.members[end.member].is_array) return "";
    const bool is_whole = end.count == network.members[end.member].count;
    is_plain = is_plain && is_whole && coupling.pattern == Pattern::all;
    if (&end == &coupling.to && coupling.pattern == Pattern::addressed) return "[element]";
    if (end.count == 1) return fmt::format("[{}]", end.first);
    if (coupling.pattern != Pattern::pairwise)
      return is_whole ? "all" : fmt::format("[{}:{}]", end.first, end.first + end.count);
    const auto shift = static_cast<std::int64_t>(end.first - coupling.from.first);
    return shift == 0 ? "[i]" : fmt::format("[i{:+}]", shift);
  };
  const std::string from = elements(coupling.from);
  const std::string to = elements(coupling.to);
  std::string text =
      is_plain ? "" : from + (from.empty() ? "" : " ") + "→" + (to.empty() ? "" : " ") + to;
  if (!coupling.delay.is_zero())
    text += (text.empty() ? "after " : ", after ") + coupling.delay.to_string();
  return text;
}

Lines label_of(const Network& network, const Link& link) {
  constexpr std::size_t most = 3;
  Lines lines;
  for (const Coupling* coupling : link.couplings) {
    const std::string text = describe(network, *coupling);
    if (text.empty() || std::ranges::count(lines, plain(text)) != 0) continue;
    if (lines.size() == most) {
      lines.emplace_back("…");
      break;
    }
    lines.push_back(plain(text));
  }
  return lines;
}

Lines labels_of_loops(const Network& network, const std::vector<const Link*>& loops) {
  Lines lines;
  for (const Link* loop : loops) {
    const Coupling& coupling = *loop->couplings[0];
    const Interface& ports = *network.members[coupling.from.member].interface;
    const std::string ends = ports.outputs[coupling.from.port].name + " to " +
                             ports.inputs[coupling.to.port].name + ": ";
    for (const std::string& line : label_of(network, *loop))
      lines.push_back(small(plain(ends)) + line);
  }
  return lines;
}

std::string node_in(const std::string& end) { return end.substr(0, end.find(':')); }

}  // namespace

void draw_couplings(Graph& graph, const Network& network,
                    const std::map<Socket, std::string>& sockets, const std::string& fold,
                    const std::function<bool(const Coupling&)>& is_cut) {
  std::map<std::pair<std::string, std::string>, Link> links;
  std::map<std::string, std::vector<const Link*>> loops;
  const auto end_of = [&](const End& end, const char* side) {
    const auto found = sockets.find(socket_of(end));
    return found != sockets.end() ? found->second + side : fold;
  };
  for (const Coupling& coupling : network.couplings) {
    const std::string from = end_of(coupling.from, ":e");
    const std::string to = end_of(coupling.to, ":w");
    if (coupling.from.count == 0 || coupling.to.count == 0 || (from == fold && to == fold))
      continue;
    Link& link = links[{from, to}];
    if (link.stroke == nullptr && node_in(from) == node_in(to))
      loops[node_in(from)].push_back(&link);
    link.stroke = coupling.from.member == none ? &eic : coupling.to.member == none ? &eoc : &ic;
    if (from != fold && to != fold) link.couplings.push_back(&coupling);
    link.is_cut = link.is_cut || is_cut(coupling);
  }
  const bool has_labels = links.size() <= labelled_links;
  if (!has_labels) graph.note(small("Where couplings are many, they have no labels."));
  for (const auto& [ends, link] : links) {
    Lines label = has_labels ? label_of(network, link) : Lines();
    // The labels of a box's loops would lie on one another, so one loop has them all.
    const std::vector<const Link*>& own = loops[node_in(ends.first)];
    if (has_labels && own.size() > 1 && node_in(ends.first) == node_in(ends.second))
      label = &link == own.back() ? labels_of_loops(network, own) : Lines();
    graph.edge(ends.first, ends.second, *link.stroke, label,
               link.is_cut ? fmt::format(R"(class="{} cut" color="{}" penwidth=2.2)",
                                         link.stroke->name, colour(cut.colour))
                           : "");
    if (link.is_cut) graph.explain(cut);
  }
}

}  // namespace exadevs::detail::draw
