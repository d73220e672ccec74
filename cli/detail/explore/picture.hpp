#pragma once

#include <exadevs/cli/detail/explore/files.hpp>
#include <exadevs/cli/detail/explore/request.hpp>

namespace exadevs::detail {

/// As much of a tree as --tree FILE.svg and FILE.html show. All its strings are text.
struct TreePicture {
  struct Node : TreeNode {
    std::size_t number = 0;
    /// Where a branch of the drawing ends, under the exact method.
    std::optional<ExactInput> witness = {};
    /// It has children that are left out.
    bool is_cut = false;
  };

  TreePicture(const ExploreRequest& request, const TreeView& view, Exploration::Stop stop,
              const Time& leaves);

  std::string title;
  std::string lead;
  bool is_exact;
  bool only_outputs;
  /// That it is incomplete or inexact, and the omission.
  std::vector<std::string> warnings;
  /// Empty if all nodes are shown.
  std::string omission;
  /// In order of number.
  std::vector<Node> nodes;
};

std::string tree_svg(const TreePicture& picture);
std::string tree_page(const TreePicture& picture);

}  // namespace exadevs::detail
