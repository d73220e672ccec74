#pragma once

#include <exadevs/text/detail/output_file.hpp>
#include <exadevs/uncertainty/tree.hpp>

// The files that `explore` writes; docs/explore.md has their formats.
namespace exadevs::detail {

/// The state tree has every node. The output tree leaves out the states, and the nodes that only
/// change them.
class TreeView {
 public:
  TreeView(const TrajectoryTree& whole, bool shows_only_outputs);

  /// Calls `visit` on each node that is shown, in order of number, with its parent among those.
  void for_each(const std::function<void(std::size_t, const TreeNode&)>& visit) const;

  const TrajectoryTree& tree;
  const bool only_outputs;

 private:
  std::vector<bool> is_shown_;
};

const char* name_of(Ending ending);
/// Such as "button=1, button=2".
std::string messages_text(const std::vector<TimedMessage>& messages);
/// Its events, and its parameters if it has any, as members of a JSON object.
std::string witness_json(const std::optional<ExactInput>& witness);
/// An input file.
std::string witness_csv(const ExactInput& witness);

void write_tree_json(const TreeView& view, text::OutputFile& file);
void write_tree_dot(const TreeView& view, text::OutputFile& file);
void write_leaves(const TrajectoryTree& tree, text::OutputFile& file);

}  // namespace exadevs::detail
