#include <exadevs/cli/detail/explore/picture.hpp>
#include <exadevs/cli/detail/explore/report.hpp>
#include <exadevs/cli/detail/page/html.hpp>
#include <exadevs/cli/detail/summary.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace exadevs::detail {
namespace {

constexpr std::size_t max_pictured_nodes = 50'000;
constexpr std::size_t max_pictured_bytes = 32 << 20;

std::size_t bytes_in(const TreePicture::Node& node) {
  std::size_t bytes = messages_text(node.inputs).size() + messages_text(node.outputs).size() +
                      node.reason.size() + (node.witness ? witness_csv(*node.witness).size() : 0);
  for (const auto& [model, text] : node.states) bytes += model.size() + text.size();
  return bytes;
}

}  // namespace

TreePicture::TreePicture(const ExploreRequest& request, const TreeView& view,
                         Exploration::Stop stop, const Time& leaves)
    : title(page::title_of(request.model.name, request.assignments)),
      is_exact(view.tree.is_exact()),
      only_outputs(view.only_outputs) {
  std::size_t all = 0;
  std::size_t bytes = 0;
  view.for_each([&](std::size_t number, const TreeNode& node) {
    ++all;
    if (nodes.size() < max_pictured_nodes && bytes < max_pictured_bytes) {
      Node& shown = nodes.emplace_back(Node{node, number});
      if (node.same_as || node.ending != Ending::none) shown.witness = view.tree.witness(number);
      bytes += bytes_in(shown);
    } else if (node.parent && *node.parent <= nodes.back().number) {
      std::ranges::lower_bound(nodes, *node.parent, {}, &Node::number)->is_cut = true;
    }
  });

  lead = fmt::format("The tree of {} has {} and {} {}.", only_outputs ? "outputs" : "states",
                     counted(all, "node"), leaves.to_string(), leaves == 1 ? "leaf" : "leaves");
  if (is_exact && view.tree.is_complete()) lead += " It is complete and exact.";
  if (!view.tree.is_complete())
    warnings.push_back("Incomplete: " + limit_text(request, stop) + '.');
  if (!is_exact) {
    warnings.emplace_back(
        "Not exact: the bounds method may give ways that no input takes, and has no witnesses.");
  }
  if (nodes.size() == all) return;
  omission = fmt::format(
      "Only the first {} of {} nodes are shown, as a picture holds at most {} or {} MiB. A .json "
      "tree has all.",
      nodes.size(), all, max_pictured_nodes, max_pictured_bytes >> 20);
  warnings.push_back(omission);
}

}  // namespace exadevs::detail
