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
/// When many nodes in a row ask for one time, the rest go straight into that time's bucket.
/// An event is cancelled by changing Node::timer; its entry is dropped when it comes up.
template <class T>
class EventList {
 public:
  EventList(Post& post, Range nodes)
      : post_(post),
        nodes_(nodes),
        max_entries_(2 * std::size_t{nodes.size()} + 256),
        calendar_(post.nodes.begin(), sizeof(Node), sizeof(Node)) {}

  /// Schedules the node `advance` after `now`, if a run of nodes has just asked for the same.
  [[gnu::always_inline]] bool join_run(NodeId node, const T& now, const T& advance) {
    if (run_.bucket == nullptr || !TimeTraits<T>::is_same_form(advance, run_.advance) ||
        !TimeTraits<T>::is_same_form(now, run_.now)) {
      return false;
    }
    const std::uint64_t timer = timer_of(*run_.bucket);
    if (std::exchange(post_.nodes[node].timer, timer) == timer) return true;
    run_.bucket->second.joined.push_back(node);
    if (++tied_entries_ > max_entries_) [[unlikely]] {
      rebuild();
    }
    return true;
  }

  void schedule(NodeId node, const T& now, const T& advance) {
    const Key key = file(node, now + advance);
    repeats_ = std::exchange(last_key_, key) == key ? repeats_ + 1 : 0;
    if (repeats_ == least_run) [[unlikely]] {
      begin_run(key, now, advance);
    }
  }

  void schedule(NodeId node, T time) { file(node, std::move(time)); }

  /// The time of a node that has a timer.
  const T& scheduled(NodeId node) {
    const std::uint64_t timer = post_.nodes[node].timer;
    return timer < in_bucket ? time_of(node)
                             : std::bit_cast<const Bucket*>(timer - in_bucket)->first;
  }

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
  struct Members {
    /// From the calendar, which gives them latest first.
    std::vector<NodeId> sorted_in;
    std::vector<NodeId> joined;
  };
  using Ties = std::map<T, Members>;
  using Bucket = typename Ties::value_type;
  struct Run {
    Bucket* bucket = nullptr;
    T now{};
    T advance{};
  };

  /// No key has this bit. With it, a timer is the address of the node's bucket.
  static constexpr std::uint64_t in_bucket = std::uint64_t{1} << 63;
  /// A bucket costs about as much as this many entries in the calendar.
  static constexpr unsigned least_run = 16;

  static std::uint64_t timer_of(const Bucket& bucket) {
    return in_bucket + std::bit_cast<std::uint64_t>(&bucket);
  }
  T& time_of(std::size_t node) { return times_[node - nodes_.first]; }

  [[gnu::always_inline]] Key file(NodeId node, T time) {
    if (times_.empty()) [[unlikely]] {
      allocate();
    }
    const Key key = key_of(time);
    time_of(node) = std::move(time);
    if (std::exchange(post_.nodes[node].timer, key) == key) return key;
    calendar_.push({key, node});
    if (calendar_.size() > max_entries_) [[unlikely]] {
      rebuild();
    }
    return key;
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
  void begin_run(Key key, const T& now, const T& advance);
  Bucket& bucket_of(const T& time);
  bool has_live_member(Bucket& bucket);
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
  Run run_;
  Key last_key_ = no_key;
  /// How many times in a row `last_key_` has come again.
  unsigned repeats_ = 0;
  Calendar calendar_;
};

}  // namespace exadevs::detail
