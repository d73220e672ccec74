#pragma once

#include "support/blueprint.hpp"

#include <deque>
#include <stdexcept>

namespace exadevs::test {

/// A blueprint's tree of components, through which a message is walked coupling by coupling.
class Hierarchy {
 public:
  struct Node {
    const Node* parent = nullptr;
    std::size_t member = 0;
    std::size_t element = 0;
    std::string path = {};
    /// The position in the nearest enclosing array.
    std::size_t index = 0;
    /// Null for an atomic model.
    const Blueprint::Network* network = nullptr;
    /// By member, then by element.
    std::vector<std::vector<const Node*>> children = {};
    const Automaton* initial = nullptr;
    /// An atomic model's position in depth-first order.
    std::size_t number = 0;
  };
  struct Destination {
    /// An atomic model, or the top model for its outputs.
    const Node* node;
    std::size_t port;
    Time delay;
  };
  struct IllFormed : std::runtime_error {
    using std::runtime_error::runtime_error;
  };

  /// Couplings that are added to the blueprint later are seen too.
  explicit Hierarchy(const Blueprint& blueprint);

  const Node& top() const { return nodes_.front(); }
  const std::vector<const Node*>& atomics() const { return atomics_; }

  /// Where a letter ends up that an atomic model sends, or that the top model is fed.
  std::vector<Destination> route(const Node& sender, const Letter& letter) const;

 private:
  void add_children(Node& parent, const Blueprint& blueprint);

  std::deque<Node> nodes_;
  std::vector<const Node*> atomics_;
};

}  // namespace exadevs::test
