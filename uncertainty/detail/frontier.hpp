#pragma once

#include <exadevs/uncertainty/detail/graph.hpp>

namespace exadevs::detail {

/// The tree as it grows, and the tasks that are to find its next nodes.
///
/// Tasks go out in batches, and replies are taken in the order of the tasks whenever they arrive.
/// So the tree is that of one breadth-first search, however many groups take part.
class Frontier {
 public:
  struct Task {
    /// Whose children it finds; `none` for the starts.
    Index node;
    std::string bytes;
  };
  struct Batch {
    std::deque<Task> tasks;
    /// Each task's in turn.
    std::optional<std::string> replies;
  };

  Frontier(Graph& graph, std::uint64_t max_nodes) : graph_(graph), max_nodes_(max_nodes) {}

  void add(Task task) { waiting_.push_back(std::move(task)); }
  /// The tasks that are in no batch yet.
  std::size_t waiting() const { return waiting_.size(); }
  bool is_done() const { return waiting_.empty() && batches_.empty(); }
  /// Whether the next reply would pass the limit on nodes.
  bool is_full() const { return is_full_; }

  /// The batch lives until its replies have been taken. Writes the tasks for a group to read.
  Batch& take_batch(std::size_t most_tasks, Writer& out);
  /// Takes the replies whose turn has come. Throws the error that one of them tells of.
  void absorb();

  /// Writes the nodes and all unanswered tasks, emptying `out` into `drain` as it goes.
  void save(Writer& out, const std::function<void()>& drain) const;
  void load(Reader in);
  /// Marks what is unanswered as unexplored.
  void finish();

 private:
  template <class Visit>
  void for_each_unanswered(Visit visit) const;
  /// False if it does not fit.
  bool absorb_reply(Index parent, Reader& in);

  Graph& graph_;
  std::uint64_t max_nodes_;
  std::deque<Task> waiting_;
  std::deque<Batch> batches_;
  bool is_full_ = false;
};

}  // namespace exadevs::detail
