#pragma once

#include <exadevs/core/detail/arena.hpp>
#include <exadevs/uncertainty/detail/moment.hpp>
#include <exadevs/uncertainty/detail/problem.hpp>

#include <deque>
#include <span>
#include <unordered_map>

namespace exadevs::detail {

/// The trajectory tree as rank 0 keeps it. A node whose future another has already is linked to
/// that one, so the ways through the tree form a graph without cycles.
class Graph {
 public:
  struct Entry {
    Index parent = none;
    /// The node that has the children: this one or an earlier one.
    Index junction = none;
    MomentHead head;
    std::string_view moment;
  };

  Graph(Problem explored, bool has_exact_method)
      : problem(std::move(explored)), is_exact(has_exact_method) {}

  /// Returns whether its future is a new one, which has to be followed.
  bool add(Index parent, const MomentHead& head, std::string_view moment);
  /// `unexplored` are the nodes that may lack children; `none` among them stands for the starts.
  void finish(const std::vector<Index>& unexplored);

  Index size() const { return static_cast<Index>(entries_.size()); }
  const Entry& operator[](Index node) const { return entries_[node]; }
  Moment moment(Index node) const;
  Time latest_time() const;

  // These follow finish().
  bool is_complete() const { return is_complete_; }
  bool has_all_starts() const { return has_all_starts_; }
  /// Of a junction; the starts for `none`.
  std::span<const Index> children(Index node) const;
  /// The junctions, each after all that lead to it, and otherwise depth first.
  const std::vector<Index>& order() const { return order_; }
  /// Whether several nodes share this junction.
  bool is_joined(Index node) const { return is_joined_[node]; }

  const Problem problem;
  const bool is_exact;

 private:
  /// The node that has this future, or the free slot for it.
  Index& slot_for(const MomentHead& head);
  void grow_table();
  void list_children();
  void sort_junctions();

  std::deque<Entry> entries_;
  Arena moments_;
  /// The junctions, placed by their hashes, with `none` between them.
  PageVector<Index> table_ = PageVector<Index>(1024, none);
  std::size_t junctions_ = 0;

  bool is_complete_ = false;
  bool has_all_starts_ = true;
  /// Node n's children begin at first_child_[n + 1], and the starts at 0.
  std::vector<Index> first_child_;
  std::vector<Index> children_;
  std::vector<Index> order_;
  std::vector<bool> is_joined_;
};

}  // namespace exadevs::detail
