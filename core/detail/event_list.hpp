#pragma once

#include <exadevs/core/detail/calendar.hpp>
#include <exadevs/core/detail/post.hpp>
#include <exadevs/core/detail/stamp.hpp>

#include <map>
#include <vector>

namespace exadevs::detail {

/// The future internal events of a range of nodes.
///
/// Times are filed under their keys; those that share a key are sorted exactly when it comes up.
/// An event is cancelled by changing Node::timer; its entry is dropped when it comes up.
template <class T>
class EventList {
 public:
  EventList(Post& post, Range nodes)
      : post_(post),
        nodes_(nodes),
        max_entries_(2 * std::size_t{nodes.size()} + 256),
        calendar_(post.nodes.begin(), sizeof(Node), sizeof(Node)) {}

  void schedule(NodeId node, T time) {
    if (times_.empty()) [[unlikely]] {
      allocate();
    }
    const Key key = key_of(time);
    time_of(node) = std::move(time);
    if (std::exchange(post_.nodes[node].timer, key) == key) return;
    calendar_.push({key, node});
    if (calendar_.size() > max_entries_) [[unlikely]] {
      rebuild();
    }
  }

  /// The time of a node that has a timer.
  const T& scheduled(NodeId node) { return time_of(node); }

  /// No event has a lower key.
  Key least_key() {
    const Calendar::Entry* top = live_top();
    return std::min(top == nullptr ? no_key : top->key, tie_key_);
  }

  /// If only one event has the key that least_key() has just returned, takes it and gives its time.
  [[gnu::always_inline]] bool take_if_alone(Key key, T& time) {
    if (key == tie_key_) return false;
    const auto node = static_cast<NodeId>(calendar_.first().item);
    // A node that went back to an earlier schedule has two entries.
    for (; calendar_.top_is_shared(); calendar_.pop()) {
      if (calendar_.second().item != node) return false;
    }
    calendar_.pop();
    activate(node);
    time = std::move(time_of(node));
    return true;
  }

  /// The time of the earliest event, or null.
  const T* peek() {
    const Calendar::Entry* top = live_top();
    if (ties_.empty() && (top == nullptr || !calendar_.top_is_shared())) [[likely]] {
      return top == nullptr ? nullptr : &time_of(top->item);
    }
    return peek_among_ties();
  }

  /// Makes imminent the nodes whose time peek() has just returned.
  void take(const T* peeked) {
    if (!ties_.empty() && peeked == &ties_.begin()->first) return take_ties();
    activate(static_cast<NodeId>(calendar_.first().item));
    calendar_.pop();
  }

 private:
  using Ties = std::map<T, std::vector<NodeId>>;
  /// The timer of a node whose entry has moved from the calendar to `ties_`.
  static constexpr std::uint64_t tied = Node::no_timer - 1;

  T& time_of(std::size_t node) { return times_[node - nodes_.first]; }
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
    while ((top = calendar_.top()) != nullptr && post_.nodes[top->item].timer != top->key)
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
  std::size_t max_entries_;
  PageVector<T> times_;
  /// Equal times share a bucket.
  Ties ties_;
  /// The key of the first bucket.
  Key tie_key_ = no_key;
  std::size_t tied_entries_ = 0;
  typename Ties::node_type spare_bucket_;
  Calendar calendar_;
};

}  // namespace exadevs::detail
