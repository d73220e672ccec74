#pragma once

#include <exadevs/core/detail/calendar.hpp>
#include <exadevs/core/detail/post.hpp>
#include <exadevs/core/time_traits.hpp>

#include <bit>
#include <map>
#include <vector>

namespace exadevs::detail {

/// The future internal events of a range of nodes.
///
/// Times are filed under their nearest double. That key never contradicts the exact order, and
/// times that share a key are compared exactly, so nothing is rounded and no common scale is
/// needed. An event is cancelled by changing Node::timer; its entry is dropped when it comes up.
template <class T>
class EventList {
 public:
  EventList(Post& post, Range nodes)
      : post_(post), nodes_(nodes), max_load_(2 * std::size_t{nodes.size()} + 256) {}

  void schedule(NodeId node, T time) {
    if (times_.empty()) [[unlikely]] {
      allocate();
    }
    const std::uint64_t key = key_of(time);
    time_of(node) = std::move(time);
    if (std::exchange(post_.nodes[node].timer, key) == key) return;
    calendar_.push({key, node});
    if (calendar_.load() > max_load_) [[unlikely]] {
      rebuild();
    }
  }

  /// The time of the earliest event, or null.
  const T* peek() {
    const Calendar::Entry* top = live_top();
    if (ties_.empty() && (top == nullptr || !calendar_.top_is_shared())) [[likely]] {
      return top == nullptr ? nullptr : &time_of(top->node);
    }
    return peek_among_ties();
  }

  /// Makes imminent the nodes whose time peek() has just returned.
  void take(const T* peeked) {
    if (!ties_.empty() && peeked == &ties_.begin()->first) return take_ties();
    activate(calendar_.top()->node);
    calendar_.pop();
  }

 private:
  using Ties = std::map<T, std::vector<NodeId>>;
  /// The timer of a node whose entry has moved from the calendar to `ties_`.
  static constexpr std::uint64_t tied = Node::no_timer - 1;

  static std::uint64_t key_of(const T& time) {
    return std::bit_cast<std::uint64_t>(TimeTraits<T>::to_double(time));
  }
  T& time_of(NodeId node) { return times_[node - nodes_.first]; }
  bool is_tied_at(NodeId node, const T& time) {
    return post_.nodes[node].timer == tied && time_of(node) == time;
  }

  void activate(NodeId node) {
    post_.nodes[node].load = Node::imminent;
    post_.nodes[node].timer = Node::no_timer;
    post_.active.push_reserved(node);
  }

  const Calendar::Entry* live_top() {
    const Calendar::Entry* top = nullptr;
    while ((top = calendar_.top()) != nullptr && post_.nodes[top->node].timer != top->key)
      calendar_.pop();
    return top;
  }

  // Defined in event_list.cpp, for each time type.
  void allocate();
  void rebuild();
  const T* peek_among_ties();
  void tie(NodeId node);
  void take_ties();
  void drop_first_ties();

  Post& post_;
  Range nodes_;
  std::size_t max_load_;
  std::vector<T> times_;
  /// Equal times share a bucket.
  Ties ties_;
  std::size_t tied_entries_ = 0;
  typename Ties::node_type spare_bucket_;
  Calendar calendar_;
};

}  // namespace exadevs::detail
