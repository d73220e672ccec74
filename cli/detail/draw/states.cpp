#include <exadevs/cli/detail/draw/diagrams.hpp>
#include <exadevs/cli/detail/model_program.hpp>

#include <fmt/core.h>

#include <algorithm>

// Atomic models in DDML's notation.
namespace exadevs::detail::draw {
namespace {

constexpr Stroke initial{"initial", "solid", "muted", "", ""};
constexpr Stroke internal{"internal", "solid", "c0", "———", "internal transition"};
constexpr Stroke external{"external", "dashed", "c1", "– – – –", "external transition"};
constexpr Stroke confluent{"confluent", "dotted", "c3", "········", "confluent transition"};

/// The entries of a mapping, or of a list of mappings, each as `name SIGN value`.
Lines entries_of(const ddml::Node* node, const std::string& sign) {
  Lines lines;
  if (node == nullptr) return lines;
  for (const ddml::Node* item : node->items)
    std::ranges::copy(entries_of(item, sign), std::back_inserter(lines));
  for (const auto& [key, value] : node->entries)
    lines.push_back(plain(key->text + sign + as_written(*value)));
  return lines;
}

std::string compartment(const Lines& lines) {
  const std::string attributes =
      fmt::format(R"(align="left" border="1" sides="t" color="{}" )", colour("rule"));
  if (lines.empty()) return row(cell("", attributes + R"(cellpadding="2")"));
  return row(cell(R"(<font point-size="10">)" + stacked(lines) + "</font>", attributes));
}

/// About how many letters a line of markup shows.
std::size_t letters_in(const std::string& markup) {
  std::size_t letters = 0;
  char awaited = 0;
  for (const char c : markup) {
    letters += awaited == 0 && c != '<' && (c & 0xC0) != 0x80 ? 1 : 0;
    awaited = awaited == c ? 0 : awaited != 0 ? awaited : c == '<' ? '>' : c == '&' ? ';' : 0;
  }
  return letters;
}

Lines declarations(const std::vector<ddml::Slot>& slots) {
  Lines lines;
  for (const ddml::Slot& slot : slots)
    lines.push_back(plain(slot.name + " = " + as_written(*slot.written)));
  return lines;
}

class StateDrawing {
 public:
  StateDrawing(Graph& graph, const ddml::Type& type, std::size_t limit)
      : graph_(graph),
        type_(type),
        states_(type.behaviour()->states),
        shown_(std::min(states_.size(), limit + 1)),
        rules_left_(5 * limit) {}

  void draw() {
    Lines title{bold(plain(type_.name))};
    for (const auto& [word, ports] :
         {std::pair("input", &type_.inputs), {"output", &type_.outputs}}) {
      for (const ddml::Port& port : *ports)
        title.push_back(
            small(plain(fmt::format("{} {}: {}", word, port.name, port.domain.to_string()))));
    }
    graph_.open_diagram(table(row(cell(stacked(title)))), "class=atomic",
                        "rankdir=LR newrank=true nodesep=0.35 ranksep=0.35");
    const std::string start = add_start();
    nodes_.resize(shown_);
    if (const ddml::State& all = states_[0]; !all.external.empty() || all.invariant)
      nodes_[0] = add_state(0);
    add_states_of(0);
    if (shown_ < states_.size()) {
      fold_ = graph_.node(
          card(row(cell(bold(fmt::format("… {} more states", grouped(states_.size() - shown_))))),
               R"(style="dashed")"),
          "class=fold");
      graph_.note(small("… stands for what is beyond --limit."));
    }
    graph_.edge(start + ":e", way_into(states_[0].leaf), initial, {}, "weight=10");
    for (Index state = 0; state < shown_; ++state) {
      if (state != 0 && states_[state].leaf != state)
        graph_.edge(nodes_[state], node_of(states_[state].leaf), initial);
      for (const auto& [rules, kind] : rules_of(state)) add_rules(state, *rules, *kind);
      add_loops(state);
    }
    graph_.close();
  }

 private:
  /// DDML's initial state holds the variables and the functions.
  std::string add_start() {
    std::string rows = row(cell("● " + bold("initial"), R"(align="left")"));
    Lines parameters = declarations(type_.parameters);
    for (std::string& line : parameters) line = small(line);
    for (const Lines& lines : {parameters, declarations(type_.behaviour()->variables),
                               entries_of(type_.node->find("functions"), " = ")}) {
      if (!lines.empty()) rows += compartment(lines);
    }
    return graph_.node(card(rows, R"(style="rounded")"), "class=start");
  }

  /// Graphviz leaves no room beside a state for the labels of its loops, so the state is as wide.
  std::size_t width_of(Index self) const {
    std::size_t letters = 11;
    for (const auto& [rules, kind] : rules_of(self)) {
      for (const ddml::Rule& rule : *rules) {
        if (rule.to != ddml::none && rule.to != self) continue;
        for (const std::string& line : effects_of(rule, *kind))
          letters = std::max(letters, letters_in(line));
      }
    }
    return 5 * letters;
  }

  std::array<std::pair<const std::vector<ddml::Rule>*, const Stroke*>, 3> rules_of(
      Index self) const {
    const ddml::State& state = states_[self];
    return {{{&state.internal, &internal},
             {&state.external, &external},
             {&state.confluent, &confluent}}};
  }

  /// Its compartments are the name, the invariant, the entry activities and the time advance.
  std::string add_state(Index self) {
    const ddml::State& state = states_[self];
    const bool is_cluster = state.leaf != self;
    const ddml::State* timer = state.timer != ddml::none ? &states_[state.timer] : nullptr;
    const auto lasts_always = [&](const Time& time) {
      return timer->lasts->op == ddml::Op::constant && timer->lasts->constant == ddml::Value(time);
    };
    const bool is_passive = timer == nullptr || lasts_always(Time::infinity());
    const std::string fill = colour(is_cluster || is_passive ? "muted"
                                    : lasts_always(0)        ? "c5"
                                                             : "c0");
    Lines invariant;
    if (state.invariant) invariant.push_back(plain(as_written(*state.node->find("invariant"))));
    std::string rows =
        row(cell(self == 0 ? "<i>any state</i>" : bold(plain(state.name)),
                 fmt::format(R"(bgcolor="{}" width="{}")", tint(fill), width_of(self)))) +
        compartment(invariant) + compartment(entries_of(state.node->find("entry"), " = "));
    if (!is_cluster || state.lasts) {
      rows += compartment(
          {is_passive ? "ta = ∞" : plain("ta = " + as_written(*timer->node->find("lasts")))});
    }
    return graph_.node(card(rows), "class=state");
  }

  void add_states_of(Index cluster) {
    for (Index state = cluster + 1; state < shown_; ++state) {
      if (states_[state].parent != cluster) continue;
      const bool is_cluster = states_[state].leaf != state;
      if (is_cluster) {
        graph_.open_frame("", fmt::format(R"(class=states color="{}" fillcolor="{}")",
                                          colour("muted"), tint(colour("rule"))));
      }
      nodes_[state] = add_state(state);
      if (!is_cluster) continue;
      add_states_of(state);
      graph_.close();
    }
  }

  const std::string& node_of(Index state) const { return state < shown_ ? nodes_[state] : fold_; }
  std::string way_into(Index state) const { return state < shown_ ? nodes_[state] + ":w" : fold_; }

  Lines effects_of(const ddml::Rule& rule, const Stroke& kind) const {
    Lines lines;
    if (rule.condition) lines.push_back(plain('[' + as_written(*rule.node->find("if")) + ']'));
    for (const std::string& message : entries_of(rule.node->find("send"), " ^ "))
      lines.push_back(small(bold(message), internal.colour));
    if (rule.halt)
      lines.push_back(small(plain("halt " + as_written(*rule.node->find("halt"))), "bad"));
    std::ranges::copy(entries_of(rule.node->find("do"), " = "), std::back_inserter(lines));
    if (&kind == &external && rule.to == ddml::none)
      lines.push_back(small("<i>keeps its schedule</i>"));
    return lines;
  }

  /// Rules with one trigger leave through a decision, if there are several.
  void add_rules(Index state, const std::vector<ddml::Rule>& rules, const Stroke& kind) {
    std::map<Index, std::vector<const ddml::Rule*>> by_port;
    for (const ddml::Rule& rule : rules) {
      if (rules_left_ == 0) {
        graph_.note(small("Transitions beyond five times --limit are left out."));
        break;
      }
      --rules_left_;
      by_port[rule.port].push_back(&rule);
    }
    for (const auto& [port, choices] : by_port) {
      Lines trigger;
      if (&kind != &internal) {
        trigger.push_back(
            small(bold(plain((port == ddml::none ? "any input" : type_.inputs[port].name) + " ?")),
                  kind.colour));
      }
      const auto stays = [&](const ddml::Rule* rule) {
        return rule->to == ddml::none || rule->to == state;
      };
      const bool are_loops = std::ranges::all_of(choices, stays);
      const bool runs_back = choices.size() == 1 && choices[0]->to < state;
      const char* side = &kind == &confluent ? ":se" : &kind == &internal ? ":e" : ":n";
      std::string from = nodes_[state] + (runs_back && &kind != &confluent ? "" : side);
      if (choices.size() > 1 && !are_loops) {
        const std::string decision = graph_.node(
            "", fmt::format(R"(class=decision shape=diamond width=0.25 height=0.25 color="{}" )"
                            R"(style=filled fillcolor="{}")",
                            colour(kind.colour), colour("paper")));
        graph_.edge(std::exchange(from, decision), decision, kind, std::exchange(trigger, {}),
                    "weight=4");
      }
      for (const ddml::Rule* rule : choices) {
        Lines label = trigger;
        if (rule != choices.front() && !rule->condition) label.emplace_back("[else]");
        std::ranges::copy(effects_of(*rule, kind), std::back_inserter(label));
        if (are_loops) {
          loops_.emplace_back(&kind, label);
        } else {
          // An arrow that runs back would have to hook round the state to reach its left side.
          const bool enters_left = &kind == &internal && rule->to > state;
          graph_.edge(from,
                      stays(rule)   ? nodes_[state] + ":s"
                      : enters_left ? way_into(rule->to)
                                    : node_of(rule->to),
                      kind, label);
        }
      }
    }
  }

  /// There is a loop for each kind of rule. The outermost has all the labels, as it would cross
  /// them.
  void add_loops(Index state) {
    Lines labels;
    for (std::size_t i = 0; i < loops_.size(); ++i) {
      const auto& [kind, label] = loops_[i];
      if (!label.empty()) labels.push_back(stacked(label));
      const bool is_last = i + 1 == loops_.size();
      if (is_last || loops_[i + 1].first != kind)
        graph_.edge(nodes_[state], nodes_[state], *kind, is_last ? labels : Lines());
    }
    loops_.clear();
  }

  Graph& graph_;
  const ddml::Type& type_;
  const std::vector<ddml::State>& states_;
  std::size_t shown_;
  std::size_t rules_left_;
  Lines nodes_;
  std::string fold_;
  std::vector<std::pair<const Stroke*, Lines>> loops_;
};

}  // namespace

void draw_states(Graph& graph, const ddml::Type& type, const DrawRequest& request) {
  StateDrawing(graph, type, request.limit.value_or(40)).draw();
}

}  // namespace exadevs::detail::draw
