#include <exadevs/core/detail/flat_model.hpp>
#include <exadevs/core/error.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>
#include <tuple>
#include <unordered_map>

// A message climbs out of coupled models, turns at a coupling between two components, and
// descends. Each such turn becomes a bundle: all the senders below one end, all the receivers
// below the other. Nothing here recurses over the hierarchy, which may be any depth.
namespace exadevs::detail {
namespace {

/// A network's couplings, searchable by either end.
class CouplingIndex {
 public:
  explicit CouplingIndex(const Network& network) {
    for (const Coupling& coupling : network.couplings) {
      by_source_.push_back(&coupling);
      if (coupling.to.member == none) leaving_.push_back(&coupling);
    }
    sort(by_source_, &Coupling::from);
    sort(leaving_, &Coupling::to);
  }

  auto from(Index member, Index port) const {
    return find(by_source_, &Coupling::from, {member, port});
  }
  auto to_output(Index port) const { return find(leaving_, &Coupling::to, {none, port}); }

 private:
  using List = std::vector<const Coupling*>;
  using Key = std::pair<Index, Index>;

  static Key key(const End& end) { return {end.member, end.port}; }
  static void sort(List& list, End Coupling::*end) {
    std::stable_sort(list.begin(), list.end(),
                     [end](auto* a, auto* b) { return key(a->*end) < key(b->*end); });
  }
  static std::span<const Coupling* const> find(const List& list, End Coupling::*end, Key wanted) {
    const auto first = std::partition_point(list.begin(), list.end(),
                                            [&](auto* c) { return key(c->*end) < wanted; });
    return {first, std::partition_point(first, list.end(),
                                        [&](auto* c) { return key(c->*end) == wanted; })};
  }

  List by_source_;
  List leaving_;
};

/// One end of a coupling in one instance of its network, with the delay gathered on the way there.
struct Stop {
  Index scope;
  End end;
  Time delay;
  Pattern pattern = Pattern::all;
  /// How many times the path has passed through a coupled model without meeting an atomic.
  Index passes = 0;
};

End element_of(End end, std::uint64_t offset) {
  end.first += offset;
  end.count = 1;
  return end;
}

class Resolver {
 public:
  explicit Resolver(FlatModel& model) : model_(model) { delay_number(Time()); }

  void run() {
    for (Index scope = 0; scope < model_.scopes.size(); ++scope) {
      for (const Coupling& coupling : network(scope).couplings) {
        const bool turns = coupling.from.member != none && coupling.to.member != none;
        const bool crosses_top = scope == 0 && !turns;
        if (turns || crosses_top) add_coupling(scope, coupling);
      }
    }
    add_halts();
    sort_delays();
  }

 private:
  struct Found {
    Index delay;
    Fan::Kind kind;
    Span span;
  };

  const Network& network(Index scope) const { return *model_.scopes[scope].network; }
  const Member& member(Index scope, const End& end) const {
    return network(scope).members[end.member];
  }
  bool is_atomic(Index scope, const End& end) const {
    return end.member != none && member(scope, end).atomics;
  }
  const CouplingIndex& index(Index scope) {
    return indices_.try_emplace(&network(scope), network(scope)).first->second;
  }

  Index delay_number(const Time& delay) {
    return delay_numbers_.try_emplace(delay, static_cast<Index>(delay_numbers_.size()))
        .first->second;
  }

  Span span_of(Index scope, const End& end) const {
    if (end.member == none) return {.port = end.port};
    const Index group = model_.child(scope, end.member);
    const auto first = static_cast<Index>(model_.groups[group].atomics.first + end.first);
    return {group, {first, first + static_cast<Index>(end.count)}, end.port};
  }

  Index scope_of(const Stop& stop, std::uint64_t offset) const {
    return static_cast<Index>(model_.child(stop.scope, stop.end.member) + stop.end.first + offset);
  }

  [[noreturn]] void refuse(const Stop& stop, const std::string& fault) const {
    const Interface& ports =
        stop.end.member == none ? *network(stop.scope).interface : *member(stop.scope, stop.end).interface;
    std::string label = (stop.end.is_output ? ports.outputs : ports.inputs)[stop.end.port].name;
    if (stop.end.member != none) label = member(stop.scope, stop.end).name + '.' + label;
    throw ModelError(fmt::format("{}, before time 0: bad coupling to {}: {}",
                                 FlatModel::describe(model_.scope_path(stop.scope)), label, fault));
  }

  void add_coupling(Index scope, const Coupling& coupling) {
    const End& from = coupling.from;
    const Interface& ports =
        from.member == none ? *network(scope).interface : *member(scope, from).interface;
    const ValueType* type = (from.is_output ? ports.outputs : ports.inputs)[from.port].type;
    if (coupling.pattern != Pattern::pairwise ||
        (is_atomic(scope, from) && is_atomic(scope, coupling.to))) {
      return add_bundles({scope, from, Time()},
                         {scope, coupling.to, coupling.delay, coupling.pattern}, type);
    }
    for (std::uint64_t i = 0; i < from.count; ++i) {
      add_bundles({scope, element_of(from, i), Time()},
                  {scope, element_of(coupling.to, i), coupling.delay}, type);
    }
  }

  /// Senders that are delayed differently on their way up get a bundle each.
  void add_bundles(const Stop& source, const Stop& target, const ValueType* type) {
    const std::map<Time, std::vector<Span>> senders = find_senders(source);
    for (const auto& [delay, spans] : senders) {
      Stop delayed = target;
      delayed.delay += delay;
      Bundle bundle{.type = type};
      std::vector<Stop> branching;
      bundle.direct = add_fans(delayed, &branching);
      for (std::size_t i = 0; i < branching.size(); ++i)
        model_.fans.push_back({.kind = Fan::Kind::branch, .bundle = bundle_number()});
      const Index first_branch = std::exchange(bundle.direct.last, fan_number());
      for (Index i = 0; i < branching.size(); ++i) add_branch(first_branch + i, branching[i]);
      bundle.last_fan = fan_number();
      if (bundle.direct.empty()) continue;
      bundle.sources = add_spans(spans);
      model_.bundles.push_back(bundle);
    }
  }

  void add_branch(Index fan, const Stop& stop) {
    const auto first = static_cast<Index>(model_.branches.size());
    for (std::uint64_t i = 0; i < stop.end.count; ++i) {
      model_.branches.push_back(
          add_fans({stop.scope, element_of(stop.end, i), stop.delay}, nullptr));
    }
    model_.fans[fan].targets = {first, static_cast<Index>(model_.branches.size())};
  }

  std::map<Time, std::vector<Span>> find_senders(const Stop& start) {
    std::map<Time, std::vector<Span>> senders;
    for (std::vector<Stop> stack{start}; !stack.empty();) {
      const Stop stop = std::move(stack.back());
      stack.pop_back();
      if (stop.end.member == none || is_atomic(stop.scope, stop.end)) {
        senders[stop.delay].push_back(span_of(stop.scope, stop.end));
        continue;
      }
      for (std::uint64_t i = 0; i < stop.end.count; ++i) {
        const Index inner = scope_of(stop, i);
        for (const Coupling* coupling : index(inner).to_output(stop.end.port)) {
          // A path that passes straight through `inner` belongs to the turn that led into it.
          if (coupling->from.member != none)
            stack.push_back({inner, coupling->from, stop.delay + coupling->delay});
        }
      }
    }
    return senders;
  }

  /// Addressed couplings to coupled arrays go to `branching`, which is null behind one of them.
  std::vector<Found> find_receivers(const Stop& start, std::vector<Stop>* branching) {
    std::vector<Found> found;
    // The outputs that the current path has left by; meeting one again closes a loop.
    std::vector<std::pair<Index, Index>> passed;
    std::set<std::pair<Index, Index>> on_path;
    for (std::vector<Stop> stack{start}; !stack.empty();) {
      const Stop stop = std::move(stack.back());
      stack.pop_back();
      for (; passed.size() > stop.passes; passed.pop_back()) on_path.erase(passed.back());
      const auto follow = [&](Index scope, const Coupling& coupling, const End& to,
                              Pattern pattern) {
        stack.push_back(
            {scope, to, stop.delay + coupling.delay, pattern, static_cast<Index>(passed.size())});
      };
      const bool addressed = stop.pattern == Pattern::addressed;
      if (addressed && branching == nullptr)
        refuse(stop, "a message can cross only one addressed coupling");

      if (is_atomic(stop.scope, stop.end)) {
        const Fan::Kind kind = addressed                           ? Fan::Kind::pick
                               : stop.pattern == Pattern::pairwise ? Fan::Kind::pair
                                                                   : Fan::Kind::spread;
        found.push_back({delay_number(stop.delay), kind, span_of(stop.scope, stop.end)});
      } else if (addressed) {
        branching->push_back(stop);
      } else if (stop.end.member != none) {
        for (std::uint64_t i = stop.end.count; i-- > 0;) {
          const Index inner = scope_of(stop, i);
          for (const Coupling* c : index(inner).from(none, stop.end.port))
            follow(inner, *c, c->to, c->pattern);
        }
      } else if (stop.scope == 0) {
        found.push_back({delay_number(stop.delay), Fan::Kind::exit, span_of(0, stop.end)});
      } else {
        passed.emplace_back(stop.scope, stop.end.port);
        if (!on_path.insert(passed.back()).second)
          refuse(stop, "it closes a loop that has no atomic model in it");
        const Scope& scope = model_.scopes[stop.scope];
        for (const Coupling* c : index(scope.parent).from(scope.member, stop.end.port)) {
          const std::uint64_t offset = scope.element - c->from.first;
          if (offset >= c->from.count) continue;
          if (c->pattern == Pattern::pairwise) {
            follow(scope.parent, *c, element_of(c->to, offset), Pattern::all);
          } else {
            follow(scope.parent, *c, c->to, c->pattern);
          }
        }
      }
    }
    return found;
  }

  Range add_fans(const Stop& start, std::vector<Stop>* branching) {
    std::vector<Found> found = find_receivers(start, branching);
    std::sort(found.begin(), found.end(), [](const Found& a, const Found& b) {
      return std::tie(a.delay, a.kind, a.span.atomics.first) <
             std::tie(b.delay, b.kind, b.span.atomics.first);
    });
    const Index first = fan_number();
    for (const auto& [delay, kind, span] : found) {
      const Range added = add_spans({&span, 1});
      const bool shares = fan_number() > first && kind != Fan::Kind::pick &&
                          model_.fans.back().kind == kind && model_.fans.back().delay == delay;
      if (shares) {
        model_.fans.back().targets.last = added.last;
      } else {
        model_.fans.push_back({kind, delay, added, bundle_number()});
      }
    }
    return {first, fan_number()};
  }

  void add_halts() {
    std::vector<Span> halting;
    const ValueType* type = nullptr;
    for (Index group = 0; group < model_.groups.size(); ++group) {
      const Group& members = model_.groups[group];
      const std::vector<PortInfo>& outputs = members.member->interface->outputs;
      for (Index port = 0; port < outputs.size(); ++port) {
        if (!outputs[port].halts || members.atomics.empty()) continue;
        halting.push_back({group, members.atomics, port});
        type = outputs[port].type;
      }
    }
    if (halting.empty()) return;
    const Index fan = fan_number();
    model_.fans.push_back({.kind = Fan::Kind::halt, .bundle = bundle_number()});
    model_.bundles.push_back({add_spans(halting), {fan, fan + 1}, fan + 1, type});
  }

  void sort_delays() {
    std::vector<Index> sorted(delay_numbers_.size());
    for (const auto& [delay, number] : delay_numbers_) {
      sorted[number] = static_cast<Index>(model_.delays.size());
      model_.delays.push_back(delay);
    }
    for (Fan& fan : model_.fans) fan.delay = sorted[fan.delay];
  }

  Range add_spans(std::span<const Span> spans) {
    const auto first = static_cast<Index>(model_.spans.size());
    model_.spans.insert(model_.spans.end(), spans.begin(), spans.end());
    return {first, static_cast<Index>(model_.spans.size())};
  }
  Index fan_number() const { return static_cast<Index>(model_.fans.size()); }
  Index bundle_number() const { return static_cast<Index>(model_.bundles.size()); }

  FlatModel& model_;
  std::unordered_map<const Network*, CouplingIndex> indices_;
  std::map<Time, Index> delay_numbers_;
};

}  // namespace

void resolve_couplings(FlatModel& model) { Resolver(model).run(); }

}  // namespace exadevs::detail
