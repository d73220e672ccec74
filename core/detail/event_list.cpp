#include <exadevs/core/detail/event_list.hpp>
#include <exadevs/core/detail/time_types.hpp>

#include <algorithm>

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
  for (NodeId node = nodes_.first; node != nodes_.last; ++node) {
    std::uint64_t& timer = post_.nodes[node].timer;
    if (timer == Node::no_timer) continue;
    if (timer >= in_bucket) timer = key_of(time_of(node) = scheduled(node));
    calendar_.push({timer, node});
  }
  ties_.clear();
  run_.bucket = nullptr;
  tie_key_ = no_key;
  tied_entries_ = 0;
}

template <class T>
void EventList<T>::begin_run(Key key, const T& now, const T& advance) {
  repeats_ = 0;
  // Uncertain times have this key, and must not be sorted.
  if (key == key_of(TimeTraits<T>::infinity())) return;
  if (ties_.size() > max_entries_) rebuild();
  run_ = {&bucket_of(now + advance), now, advance};
  tie_key_ = std::min(tie_key_, key);
}

template <class T>
bool EventList<T>::has_live_member(Bucket& bucket) {
  for (std::vector<NodeId>* nodes : {&bucket.second.sorted_in, &bucket.second.joined}) {
    for (; !nodes->empty(); nodes->pop_back(), --tied_entries_) {
      if (post_.nodes[nodes->back()].timer == timer_of(bucket)) return true;
    }
  }
  return false;
}

template <class T>
const T* EventList<T>::peek_among_ties() {
  if (tied_entries_ > max_entries_) rebuild();
  while (true) {
    while (!ties_.empty() && !has_live_member(*ties_.begin())) drop_first_ties();
    const Calendar::Entry* top = live_top();
    const T* first_tie = ties_.empty() ? nullptr : &ties_.begin()->first;
    if (top == nullptr) return first_tie;
    const Key key = top->key;
    if (tie_key_ < key) return first_tie;
    if (key < tie_key_ && !calendar_.top_is_shared()) return &time_of(top->item);

    for (bool more = true; more; calendar_.pop()) {
      more = calendar_.top_is_shared();
      const auto node = static_cast<NodeId>(calendar_.first().item);
      if (post_.nodes[node].timer != key) continue;
      Bucket& bucket = bucket_of(time_of(node));
      bucket.second.sorted_in.push_back(node);
      post_.nodes[node].timer = timer_of(bucket);
      ++tied_entries_;
    }
    tie_key_ = key;
  }
}

template <class T>
auto EventList<T>::bucket_of(const T& time) -> Bucket& {
  auto bucket = ties_.begin();
  if (bucket != ties_.end() && bucket->first == time) return *bucket;
  if (!spare_bucket_) return *ties_.try_emplace(time).first;
  spare_bucket_.key() = time;
  return *ties_.insert(bucket, std::move(spare_bucket_));
}

template <class T>
void EventList<T>::take_ties() {
  const std::uint64_t timer = timer_of(*ties_.begin());
  const auto& [sorted_in, joined] = ties_.begin()->second;
  const auto take_one = [this, timer](NodeId node) {
    if (post_.nodes[node].timer == timer) activate(node);
  };
  // In the order of scheduling they run through memory.
  std::for_each(sorted_in.rbegin(), sorted_in.rend(), take_one);
  std::for_each(joined.begin(), joined.end(), take_one);
  tied_entries_ -= sorted_in.size() + joined.size();
  drop_first_ties();
}

template <class T>
void EventList<T>::drop_first_ties() {
  if (run_.bucket == &*ties_.begin()) run_.bucket = nullptr;
  spare_bucket_ = ties_.extract(ties_.begin());
  spare_bucket_.mapped().sorted_in.clear();
  spare_bucket_.mapped().joined.clear();
  tie_key_ = ties_.empty() ? no_key : key_of(ties_.begin()->first);
}

EXADEVS_FOR_EACH_TIME_TYPE(EXADEVS_INSTANTIATE, EventList)

}  // namespace exadevs::detail
