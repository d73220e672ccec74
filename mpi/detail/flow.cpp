#include <exadevs/mpi/detail/flow.hpp>

#include <algorithm>

namespace exadevs::detail {
namespace {

/// For each set, the bundles that lead to it from other sets; after those, each bundle's sets.
std::vector<std::vector<Index>> zero_delay_feeders(const FlatModel& model,
                                                   const std::vector<Index>& set_of) {
  std::vector<std::vector<Index>> feeders(set_of.size());
  for (const Bundle& bundle : model.bundles) {
    if (model.from_outside(bundle)) continue;
    std::vector<Index> senders;
    for (const Span& source : model.spans_in(bundle.sources))
      senders.push_back(set_of[source.group]);
    std::sort(senders.begin(), senders.end());
    for (Index number = bundle.direct.first; number < bundle.last_fan; ++number) {
      const Fan& fan = model.fans[number];
      if (!fan.leads_to_atomics() || fan.delay != 0) continue;
      for (const Span& target : model.spans_in(fan.targets)) {
        if (!std::binary_search(senders.begin(), senders.end(), set_of[target.group]))
          feeders[set_of[target.group]].push_back(static_cast<Index>(feeders.size()));
      }
    }
    feeders.push_back(std::move(senders));
  }
  return feeders;
}

}  // namespace

std::vector<Index> in_order_of_flow(const FlatModel& model, const std::vector<Index>& set_of) {
  std::vector<Index> declared;
  for (Index group = 0; group < set_of.size(); ++group) {
    if (set_of[group] == group) declared.push_back(group);
  }

  enum class Visit : std::uint8_t { due, begun, done };
  const std::vector<std::vector<Index>> feeders = zero_delay_feeders(model, set_of);
  std::vector<Visit> visits(feeders.size());
  std::vector<Index> order;
  for (std::vector<Index> stack(declared.rbegin(), declared.rend()); !stack.empty();) {
    const Index vertex = stack.back();
    if (visits[vertex] != Visit::due) {
      const bool is_new = std::exchange(visits[vertex], Visit::done) == Visit::begun;
      if (is_new && vertex < set_of.size()) order.push_back(vertex);
      stack.pop_back();
      continue;
    }
    visits[vertex] = Visit::begun;
    for (auto feeder = feeders[vertex].rbegin(); feeder != feeders[vertex].rend(); ++feeder) {
      if (visits[*feeder] == Visit::begun) return declared;
      if (visits[*feeder] == Visit::due) stack.push_back(*feeder);
    }
  }
  return order;
}

}  // namespace exadevs::detail
