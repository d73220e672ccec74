#include <exadevs/uncertainty/detail/arbiter.hpp>
#include <exadevs/uncertainty/detail/leaves.hpp>
#include <exadevs/uncertainty/detail/trails.hpp>
#include <exadevs/uncertainty/tree.hpp>

#include <stdexcept>

namespace exadevs {
namespace {

using detail::Index;
using detail::none;

Index checked(const detail::Graph& graph, std::size_t number) {
  if (number >= graph.size())
    throw std::out_of_range("the tree has no node " + std::to_string(number));
  return static_cast<Index>(number);
}

}  // namespace

bool TrajectoryTree::is_exact() const { return graph_->is_exact; }

bool TrajectoryTree::is_complete() const { return graph_->is_complete(); }

std::size_t TrajectoryTree::size() const { return graph_->size(); }

TreeNode TrajectoryTree::node(std::size_t number) const {
  const detail::Graph::Entry& entry = (*graph_)[checked(*graph_, number)];
  detail::Moment moment = graph_->moment(static_cast<Index>(number));
  TreeNode node;
  if (entry.parent != none) node.parent = entry.parent;
  if (entry.junction != number) node.same_as = entry.junction;
  node.time = moment.when;
  node.collision = moment.collision;
  for (const auto& [event, value] : moment.inputs) {
    const detail::Problem::Event& given = graph_->problem.events[event];
    node.inputs.push_back({given.port, value.empty() ? given.number : value, moment.when});
  }
  for (const detail::Moment::Output& output : moment.outputs)
    node.outputs.push_back(
        {output.port, detail::fill_blanks(output.text, output.ranges), moment.when});
  node.states = std::move(moment.states);
  node.ending = entry.head.ending;
  node.reason = std::move(moment.reason);
  return node;
}

std::vector<std::size_t> TrajectoryTree::starts() const {
  return {graph_->children(none).begin(), graph_->children(none).end()};
}

std::vector<std::size_t> TrajectoryTree::children(std::size_t number) const {
  const std::span<const Index> children = graph_->children(checked(*graph_, number));
  return {children.begin(), children.end()};
}

std::optional<std::size_t> TrajectoryTree::first_failure() const {
  for (Index node = 0; node < graph_->size(); ++node) {
    if ((*graph_)[node].head.ending == Ending::failure) return node;
  }
  return std::nullopt;
}

std::optional<ExactInput> TrajectoryTree::witness(std::size_t number) const {
  std::vector<Index> way;
  for (Index node = checked(*graph_, number); node != none; node = (*graph_)[node].parent)
    way.push_back(node);
  detail::Trails trails(*graph_);
  Index trail = none;
  for (auto node = way.rbegin(); node != way.rend(); ++node) trail = trails.extend(trail, *node);
  return trails.witness(trail);
}

Time TrajectoryTree::leaf_count() const { return detail::count_leaves(*graph_); }

void TrajectoryTree::for_each_leaf(const std::function<void(const Leaf&)>& visit) const {
  detail::list_leaves(*graph_, visit);
}

}  // namespace exadevs
