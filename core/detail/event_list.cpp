#include <exadevs/core/detail/event_list.hpp>
#include <exadevs/core/detail/time_types.hpp>

namespace exadevs::detail {

/// Put off until needed, as models that only take zero-time steps never do.
template <class T>
void EventList<T>::allocate() {
  times_.resize(nodes_.size());
}

/// Sheds the cancelled entries.
template <class T>
void EventList<T>::rebuild() {
  calendar_.clear();
  ties_.clear();
  tie_key_ = no_key;
  tied_entries_ = 0;
  for (NodeId node = nodes_.first; node != nodes_.last; ++node) {
    std::uint64_t& timer = post_.nodes[node].timer;
    if (timer == tied) timer = key_of(time_of(node));
    if (timer != Node::no_timer) calendar_.push({timer, node});
  }
}

template <class T>
const T* EventList<T>::peek_among_ties() {
  if (tied_entries_ > max_entries_) rebuild();
  while (true) {
    while (!ties_.empty()) {
      auto& [time, nodes] = *ties_.begin();
      for (; !nodes.empty() && !is_tied_at(nodes.back(), time); nodes.pop_back()) --tied_entries_;
      if (!nodes.empty()) break;
      drop_first_ties();
    }
    const Calendar::Entry* top = live_top();
    const T* first_tie = ties_.empty() ? nullptr : &ties_.begin()->first;
    if (top == nullptr) return first_tie;
    const Key key = top->key;
    if (tie_key_ < key) return first_tie;
    if (key < tie_key_ && !calendar_.top_is_shared()) return &time_of(top->item);

    for (bool more = true; more; calendar_.pop()) {
      more = calendar_.top_is_shared();
      const auto node = static_cast<NodeId>(calendar_.first().item);
      if (post_.nodes[node].timer == key) tie(node);
    }
    tie_key_ = key;
  }
}

template <class T>
void EventList<T>::tie(NodeId node) {
  const T& time = time_of(node);
  auto bucket = ties_.begin();
  if (bucket == ties_.end() || bucket->first != time) {
    if (spare_bucket_) {
      spare_bucket_.key() = time;
      bucket = ties_.insert(bucket, std::move(spare_bucket_));
    } else {
      bucket = ties_.try_emplace(time).first;
    }
  }
  bucket->second.push_back(node);
  post_.nodes[node].timer = tied;
  ++tied_entries_;
}

template <class T>
void EventList<T>::take_ties() {
  const auto& [time, nodes] = *ties_.begin();
  // The calendar gave them latest first; in the order of scheduling they run through memory.
  for (auto node = nodes.rbegin(); node != nodes.rend(); ++node) {
    if (is_tied_at(*node, time)) activate(*node);
  }
  tied_entries_ -= nodes.size();
  drop_first_ties();
}

template <class T>
void EventList<T>::drop_first_ties() {
  spare_bucket_ = ties_.extract(ties_.begin());
  spare_bucket_.mapped().clear();
  tie_key_ = ties_.empty() ? no_key : key_of(ties_.begin()->first);
}

EXADEVS_FOR_EACH_TIME_TYPE(EXADEVS_INSTANTIATE, EventList)

}  // namespace exadevs::detail
