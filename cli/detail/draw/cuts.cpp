#include <exadevs/cli/detail/draw/cuts.hpp>

namespace exadevs::detail::draw {
namespace {

Range all_of(const End& end) { return {0, static_cast<Index>(end.count)}; }

}  // namespace

Cuts::Cuts(const FlatModel& model, Placement placement)
    : model_(model), placement_(std::move(placement)), has_cut_(model.scopes.size()) {
  std::size_t ports = 0;
  for (const Scope& scope : model.scopes) {
    first_port_.push_back(ports);
    ports += scope.network->interface->inputs.size() + scope.network->interface->outputs.size();
  }
  for (std::vector<Owner>& owners : owners_) owners.assign(ports, none);

  // A scope comes after its parent, so one sweep goes all the way down, and the next all the way
  // up.
  const auto count = static_cast<Index>(model.scopes.size());
  for (bool changed = true, is_downwards = false; changed; is_downwards = !is_downwards) {
    changed = false;
    for (Index i = 0; i < count; ++i) {
      const Index scope = is_downwards ? i : count - 1 - i;
      for (const Coupling& coupling : model.scopes[scope].network->couplings) {
        changed |= spread(scope, coupling.from, coupling.to, coupling.pattern, senders);
        changed |= spread(scope, coupling.to, coupling.from, coupling.pattern, receivers);
      }
    }
  }
  for (Index scope = count; scope-- > 0;) {
    for (const Coupling& coupling : model.scopes[scope].network->couplings)
      has_cut_[scope] = has_cut_[scope] || is_cut(scope, coupling);
    if (scope != 0 && has_cut_[scope]) has_cut_[model.scopes[scope].parent] = true;
  }
}

std::map<Index, Index> Cuts::shares(Range atomics) const {
  std::map<Index, Index> counts;
  placement_.for_each_run(atomics, [&](Range part, Index rank) {
    counts[rank] += part.size();
    return true;
  });
  return counts;
}

bool Cuts::is_atomic(Index scope, const End& end) const {
  return end.member != none && model_.scopes[scope].network->members[end.member].atomics;
}

std::size_t Cuts::port_of(Index scope, const End& end, Index element) const {
  if (end.member != none) scope = model_.child(scope, end.member) + end.first + element;
  const std::size_t inputs = model_.scopes[scope].network->interface->inputs.size();
  return first_port_[scope] + (end.is_output ? inputs : 0) + end.port;
}

Cuts::Owner Cuts::owner_of(Index scope, const End& end, Side side, Range elements) const {
  Owner owner = none;
  if (is_atomic(scope, end)) {
    const Index first = model_.atomics_of(scope, end.member).first + end.first;
    placement_.for_each_run({first + elements.first, first + elements.last},
                            [&](Range /*part*/, Index rank) {
                              owner = join(owner, rank);
                              return owner != several;
                            });
    return owner;
  }
  for (Index element = elements.first; element < elements.last; ++element)
    owner = join(owner, owners_[side][port_of(scope, end, element)]);
  return owner;
}

bool Cuts::spread(Index scope, const End& source, const End& target, Pattern pattern, Side side) {
  if (is_atomic(scope, target)) return false;
  const bool is_pairwise = pattern == Pattern::pairwise;
  const Owner all = is_pairwise ? none : owner_of(scope, source, side, all_of(source));
  bool changed = false;
  for (Index i = 0; i < target.count; ++i) {
    Owner& owner = owners_[side][port_of(scope, target, i)];
    const Owner joined = join(owner, is_pairwise ? owner_of(scope, source, side, {i, i + 1}) : all);
    changed |= std::exchange(owner, joined) != joined;
  }
  return changed;
}

bool Cuts::is_cut(Index scope, const Coupling& coupling) const {
  // Halving the pairs finds a cut in an array of any size by looking only near its edges.
  const auto crosses = [&](const auto& self, Range from, Range to) -> bool {
    const Owner sender = owner_of(scope, coupling.from, senders, from);
    const Owner receiver = owner_of(scope, coupling.to, receivers, to);
    if (sender == none || receiver == none || join(sender, receiver) != several) return false;
    if (coupling.pattern != Pattern::pairwise || from.size() == 1) return true;
    const Range low{from.first, from.first + from.size() / 2};
    const Range high{low.last, from.last};
    return self(self, low, low) || self(self, high, high);
  };
  return crosses(crosses, all_of(coupling.from), all_of(coupling.to));
}

}  // namespace exadevs::detail::draw
