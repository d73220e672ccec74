#include <exadevs/cli/detail/draw/diagrams.hpp>
#include <exadevs/cli/detail/model_program.hpp>
#include <exadevs/core/detail/outlet.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <deque>
#include <set>

// Coupled models in DDML's notation.
namespace exadevs::detail::draw {
namespace {

constexpr const char* layout = "rankdir=LR nodesep=0.4 ranksep=0.6";
constexpr std::size_t shown_ports = 12;

/// The C++ class of an atomic model, without its namespaces and template arguments.
std::string class_name(const Member& member) {
  std::string name = member.atomics->state().name();
  name = name.substr(0, name.find('<'));
  return name.substr(name.find_last_of(':') + 1);
}

/// What a component's declaration gives its parameters, unless it just hands one on.
Lines arguments_of(const ddml::Type& outer, const ddml::Component& component) {
  Lines lines;
  const auto list = [&](const ddml::Node& components) {
    for (const auto& [key, value] : components.entries) {
      if (key->text.substr(0, key->text.find_first_of("[ ")) != component.name) continue;
      for (const auto& [name, given] : value->entries) {
        if (name->text != "type" && name->text != given->text)
          lines.push_back(small(plain(name->text + " = " + as_written(*given))));
      }
    }
  };
  const ddml::Node& declared = *outer.node->find("components");
  list(declared);
  for (const ddml::Node* item : declared.items) list(*item);
  return lines;
}

/// Inside a C++ component of a file, ports have twins of the same name, which are drawn as one.
Index first_of_name(const std::vector<PortInfo>& ports, Index port) {
  if (ports.size() > 100 * shown_ports) return port;
  return static_cast<Index>(std::ranges::find(ports, ports[port].name, &PortInfo::name) -
                            ports.begin());
}

class StructureDrawing {
 public:
  StructureDrawing(Graph& graph, const FlatModel& model, const Cuts* cuts,
                   const DrawRequest& request)
      : graph_(graph),
        model_(model),
        cuts_(cuts),
        depth_(request.depth),
        limit_(request.limit.value_or(16)),
        sample_(request.limit.value_or(5)) {}

  std::vector<const ddml::Type*> draw(const Subject& subject) {
    if (subject.member != none) {
      std::map<Socket, std::string> sockets;
      graph_.open_diagram(bold(plain(subject.title)), "", layout);
      add_box({subject.scope, subject.member, subject.type}, {}, sockets);
      graph_.close();
    } else {
      choose_open_scopes(subject.scope);
      add_frame(subject.scope, subject.type, bold(plain(subject.title)),
                model_.scopes[subject.scope].atomics, 0);
    }
    return types_;
  }

 private:
  struct Part {
    Index scope;
    Index member;
    const ddml::Type* type;
    Lines arguments = {};
  };

  const Network& network(Index scope) const { return *model_.scopes[scope].network; }

  /// Of too many members, the first and the last few stay. Far too many are surely much alike.
  Range folded(Index scope) const {
    const auto count = static_cast<Index>(network(scope).members.size());
    if (count <= limit_) return {};
    const auto boxes = static_cast<Index>(count > 4 * limit_ ? std::min(limit_, sample_) : limit_);
    return {boxes - 1 - boxes / 4, count - boxes / 4};
  }

  /// Level by level, for as long as the picture has room.
  void choose_open_scopes(Index top) {
    constexpr std::size_t deepest = 100;
    const std::size_t room = std::max<std::size_t>(4 * limit_, 3 * std::min(depth_, deepest));
    std::size_t boxes = 0;
    for (std::deque<std::pair<Index, std::size_t>> queue{{top, 1}}; !queue.empty();
         queue.pop_front()) {
      const auto [scope, level] = queue.front();
      const std::vector<Member>& members = network(scope).members;
      const std::size_t more = std::min(members.size(), limit_);
      if (level > std::min(depth_, deepest) || boxes + more > room) continue;
      boxes += more;
      open_.insert(scope);
      const Range hidden = folded(scope);
      for (Index i = 0; i < members.size(); ++i) {
        if (!members[i].atomics && members[i].count != 0 && (i < hidden.first || i >= hidden.last))
          queue.emplace_back(model_.child(scope, i), level + 1);
      }
    }
  }

  std::string heading(const Part& part) const {
    const Member& member = network(part.scope).members[part.member];
    const std::string type = part.type != nullptr ? part.type->name
                             : member.atomics     ? class_name(member)
                                                  : "";
    return bold(plain(member.name + (member.is_array ? '[' + grouped(member.count) + ']' : ""))) +
           (type.empty() ? "" : small("&nbsp; " + plain(type)));
  }

  Lines select_flags(Index scope) const {
    const Network& coupled = network(scope);
    const auto names = [&](const std::vector<Index>& members, const char* separator) {
      std::string all;
      for (const Index member : members)
        all += (all.empty() ? "" : separator) + coupled.members[member].name;
      return all;
    };
    Lines lines;
    if (!coupled.priority.empty())
      lines.push_back(small(plain("⚑ select " + names(coupled.priority, " > ")), "c4"));
    for (const SelectFlag& flag : coupled.flags) {
      lines.push_back(small(plain(fmt::format("⚑ of {{{}}} select {}", names(flag.imminent, ", "),
                                              coupled.members[flag.chosen].name)),
                            "c4"));
    }
    return lines;
  }

  std::string bar_row(Range atomics, const std::string& attributes = "") const {
    const std::string bar = cuts_ != nullptr ? rank_bar(*cuts_, atomics) : "";
    return bar.empty() ? "" : row(cell(bar, R"(align="left" )" + attributes));
  }

  /// The coupled model's own ports, as tags along one side of its frame.
  void add_tags(Index scope, const ddml::Type* type, bool are_outputs,
                std::map<Socket, std::string>& sockets) {
    const Interface& interface = *network(scope).interface;
    const std::vector<PortInfo>& ports = are_outputs ? interface.outputs : interface.inputs;
    graph_.open_rank(are_outputs ? "sink" : "source");
    std::string node;
    for (Index i = 0; i < ports.size(); ++i) {
      if (const Index first = first_of_name(ports, i); first != i) {
        sockets[{none, are_outputs, i}] = sockets[{none, are_outputs, first}];
        continue;
      }
      std::string label = plain(ports[i].name);
      if (type != nullptr) {
        const ddml::Domain& domain = (are_outputs ? type->outputs : type->inputs)[i].domain;
        if (domain.kinds != ddml::kind::any) label += small(plain(": " + domain.to_string()));
      }
      if (i == shown_ports) label = small(fmt::format("… {} more", grouped(ports.size() - i)));
      if (i <= shown_ports) {
        node = graph_.node(label, fmt::format(R"(class=port shape=cds fontsize=11 height=0.42 )"
                                              R"(width=0.5 style=filled fillcolor="{}")",
                                              colour("paper")));
      }
      sockets[{none, are_outputs, i}] = node;
    }
    graph_.close();
  }

  /// One side's cells, in rows. Of a building block, or of many ports, only those that are coupled.
  Lines port_cells(const Part& part, bool are_outputs, const std::set<Socket>& coupled,
                   std::map<Socket, std::string>& cell_names) const {
    const Interface& interface = *network(part.scope).members[part.member].interface;
    const std::vector<PortInfo>& ports = are_outputs ? interface.outputs : interface.inputs;
    const bool hides_loose = ports.size() > shown_ports ||
                             (part.type != nullptr && part.type->native() && !coupled.empty());
    Lines cells;
    for (Index i = 0; i < ports.size(); ++i) {
      const Socket socket{part.member, are_outputs, i};
      if (ports[i].halts || (hides_loose && !coupled.contains(socket))) continue;
      if (const auto twin = cell_names.find({part.member, are_outputs, first_of_name(ports, i)});
          twin != cell_names.end()) {
        cell_names[socket] = twin->second;
        continue;
      }
      const std::size_t place = std::min(cells.size(), shown_ports);
      const std::string name = fmt::format("{}{}", are_outputs ? 'o' : 'i', place);
      cell_names[socket] = name;
      if (place < cells.size()) continue;
      const std::string text = place == shown_ports ? "…" : plain(ports[i].name);
      cells.push_back(
          cell(R"(<font point-size="11">)" + text + "</font>",
               fmt::format(R"(port="{}" align="{}")", name, are_outputs ? "right" : "left")));
    }
    return cells;
  }

  Lines contents(const Part& part, Range atomics) {
    const Member& member = network(part.scope).members[part.member];
    Lines lines = part.arguments;
    if (member.atomics) return lines;
    lines.push_back(small(fmt::format("⊞ {} atomic model{}", grouped(atomics.size()),
                                      atomics.size() == 1 ? "" : "s")));
    graph_.note(small("⊞ is a closed coupled model: open it with --depth or --component."));
    bool has_cut = false;
    for (Index i = 0; cuts_ != nullptr && i < member.count && !has_cut; ++i)
      has_cut = cuts_->has_cut(model_.child(part.scope, part.member) + i);
    if (has_cut) lines.push_back(small("couplings inside cross ranks", "bad"));
    return lines;
  }

  void add_box(const Part& part, const std::set<Socket>& coupled,
               std::map<Socket, std::string>& sockets) {
    const Member& member = network(part.scope).members[part.member];
    const Range atomics = model_.atomics_of(part.scope, part.member);
    if (part.type != nullptr && part.type->behaviour() != nullptr &&
        std::ranges::count(types_, part.type) == 0)
      types_.push_back(part.type);

    std::string fill = tint(colour(cuts_ != nullptr ? "muted" : "c0"));
    if (cuts_ != nullptr) {
      if (const auto shares = cuts_->shares(atomics); shares.size() == 1)
        fill = tint(rank_colour(shares.begin()->first));
    }
    std::string rows =
        row(cell(heading(part), fmt::format(R"(colspan="2" align="left" bgcolor="{}")", fill))) +
        bar_row(atomics, R"(colspan="2")");
    std::map<Socket, std::string> cell_names;
    const Lines inputs = port_cells(part, false, coupled, cell_names);
    const Lines outputs = port_cells(part, true, coupled, cell_names);
    for (std::size_t i = 0; i < std::max(inputs.size(), outputs.size()); ++i) {
      rows += row((i < inputs.size() ? inputs[i] : cell("")) +
                  (i < outputs.size() ? outputs[i] : cell("")));
    }
    if (const Lines lines = contents(part, atomics); !lines.empty())
      rows += row(cell(stacked(lines), R"(colspan="2" align="left")"));
    const std::string node =
        graph_.node(card(rows, member.is_array ? R"(border="3")" : ""), "class=component");
    for (const auto& [socket, name] : cell_names)
      sockets[socket] = fmt::format("{}:{}", node, name);
  }

  std::string add_fold(Index scope, Range hidden) {
    const std::vector<Member>& members = network(scope).members;
    const std::string names = members[hidden.first].name + " to " + members[hidden.last - 1].name;
    graph_.note(small("… stands for what is beyond --limit."));
    return graph_.node(
        card(row(cell(bold(fmt::format("… {} more components", grouped(hidden.size()))))) +
                 row(cell(small(plain(names)))) +
                 bar_row({model_.atomics_of(scope, hidden.first).first,
                          model_.atomics_of(scope, hidden.last - 1).last}),
             R"(style="dashed")"),
        "class=fold");
  }

  void add_member(const Part& part, const std::set<Socket>& coupled, std::size_t level,
                  std::map<Socket, std::string>& sockets) {
    const Member& member = network(part.scope).members[part.member];
    const Index inner = model_.child(part.scope, part.member);
    if (member.atomics || member.count == 0 || !open_.contains(inner))
      return add_box(part, coupled, sockets);
    Lines lines{heading(part) + (member.count > 1 ? small(", showing element 0") : "")};
    lines.insert(lines.end(), part.arguments.begin(), part.arguments.end());
    for (const auto& [socket, node] :
         add_frame(inner, part.type, stacked(lines), model_.atomics_of(part.scope, part.member),
                   level + 1, member.is_array)) {
      if (const auto [owner, is_output, port] = socket; owner == none)
        sockets[{part.member, is_output, port}] = node;
    }
  }

  std::map<Socket, std::string> add_frame(Index scope, const ddml::Type* type,
                                          const std::string& title, Range atomics,
                                          std::size_t level, bool is_array = false) {
    std::string rows = row(cell(title, R"(align="left")")) + (level == 0 ? "" : bar_row(atomics));
    if (const Lines flags = select_flags(scope); !flags.empty())
      rows += row(cell(stacked(flags), R"(align="left")"));
    if (level == 0) {
      graph_.open_diagram(table(rows), "class=coupled margin=24", layout);
    } else {
      graph_.open_frame(
          table(rows),
          fmt::format(R"(class=coupled color="{}" fillcolor="{}" penwidth={})", colour("muted"),
                      colour(level % 2 == 0 ? "panel" : "paper"), is_array ? 3 : 1));
    }
    std::set<Socket> coupled;
    for (const Coupling& coupling : network(scope).couplings)
      coupled.insert({socket_of(coupling.from), socket_of(coupling.to)});

    std::map<Socket, std::string> sockets;
    add_tags(scope, type, false, sockets);
    const Range hidden = folded(scope);
    std::string fold;
    for (Index i = 0; i < network(scope).members.size(); ++i) {
      if (!hidden.empty() && i == hidden.first) fold = add_fold(scope, hidden);
      if (i >= hidden.first && i < hidden.last) continue;
      if (dynamic_cast<const Outlet*>(network(scope).members[i].atomics.get()) != nullptr) continue;
      Part part{scope, i, type != nullptr && type->native() != nullptr ? nullptr : type};
      if (type != nullptr && type->structure() != nullptr) {
        const ddml::Component& component = type->structure()->components[i];
        part = {scope, i, component.type, arguments_of(*type, component)};
      }
      add_member(part, coupled, level, sockets);
    }
    add_tags(scope, type, true, sockets);
    draw_couplings(graph_, network(scope), sockets, fold, [&](const Coupling& coupling) {
      return cuts_ != nullptr && cuts_->is_cut(scope, coupling);
    });
    graph_.close();
    return sockets;
  }

  Graph& graph_;
  const FlatModel& model_;
  const Cuts* cuts_;
  std::size_t depth_;
  std::size_t limit_;
  std::size_t sample_;
  std::set<Index> open_;
  std::vector<const ddml::Type*> types_;
};

}  // namespace

std::vector<const ddml::Type*> draw_structure(Graph& graph, const FlatModel& model,
                                              const Subject& subject, const Cuts* cuts,
                                              const DrawRequest& request) {
  return StructureDrawing(graph, model, cuts, request).draw(subject);
}

}  // namespace exadevs::detail::draw
