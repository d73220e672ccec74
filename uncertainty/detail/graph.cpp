#include <exadevs/core/detail/codec.hpp>
#include <exadevs/uncertainty/detail/graph.hpp>

#include <numeric>

namespace exadevs::detail {

Index& Graph::slot_for(const MomentHead& head) {
  for (std::uint64_t at = head.future[0];; ++at) {
    Index& slot = table_[at & (table_.size() - 1)];
    if (slot == none || entries_[slot].head.future == head.future) return slot;
  }
}

void Graph::grow_table() {
  table_.assign(4 * table_.size(), none);
  for (Index node = 0; node < size(); ++node) {
    const Entry& entry = entries_[node];
    if (entry.junction == node && entry.head.ending == Ending::none) slot_for(entry.head) = node;
  }
}

bool Graph::add(Index parent, const MomentHead& head, std::string_view moment) {
  const Index node = size();
  Index junction = node;
  if (head.ending == Ending::none) {
    if (4 * junctions_ > table_.size()) grow_table();
    Index& slot = slot_for(head);
    junctions_ += slot == none ? 1 : 0;
    junction = slot = std::min(slot, node);
  }
  void* const kept = moments_.allocate(0, moment.size(), 1);
  std::memcpy(kept, moment.data(), moment.size());
  entries_.push_back({parent, junction, head, {static_cast<const char*>(kept), moment.size()}});
  return head.ending == Ending::none && junction == node;
}

Moment Graph::moment(Index node) const {
  Reader in = problem.unknowns.reader(entries_[node].moment);
  return decoded<Moment>(in);
}

Time Graph::latest_time() const {
  Time latest;
  for (const Entry& entry : entries_) {
    Reader in = problem.unknowns.reader(entry.moment);
    latest = std::max(latest, decoded<decltype(Moment::when)>(in).upper);
  }
  return latest;
}

void Graph::finish(const std::vector<Index>& unexplored) {
  is_complete_ = unexplored.empty();
  for (const Index node : unexplored) {
    if (node == none) {
      has_all_starts_ = false;
    } else {
      entries_[node].head.ending = Ending::unexplored;
    }
  }
  table_ = {};
  list_children();
  sort_junctions();
}

std::span<const Index> Graph::children(Index node) const {
  return {children_.data() + first_child_[node + 1], children_.data() + first_child_[node + 2]};
}

/// A counting sort by parent, in which `none` wraps round to come first.
void Graph::list_children() {
  first_child_.assign(std::size_t{size()} + 3, 0);
  for (const Entry& entry : entries_) ++first_child_[entry.parent + 3];
  std::partial_sum(first_child_.begin(), first_child_.end(), first_child_.begin());
  children_.resize(size());
  for (Index node = 0; node < size(); ++node)
    children_[first_child_[entries_[node].parent + 2]++] = node;
}

void Graph::sort_junctions() {
  std::vector<Index> awaited(size());
  is_joined_.resize(size());
  for (const Entry& entry : entries_) is_joined_[entry.junction] = ++awaited[entry.junction] > 1;
  for (std::vector<Index> ready{none}; !ready.empty();) {
    const Index node = ready.back();
    ready.pop_back();
    if (node != none) order_.push_back(node);
    const std::span<const Index> next = children(node);
    for (auto child = next.rbegin(); child != next.rend(); ++child) {
      const Index junction = entries_[*child].junction;
      if (--awaited[junction] == 0) ready.push_back(junction);
    }
  }
}

}  // namespace exadevs::detail
