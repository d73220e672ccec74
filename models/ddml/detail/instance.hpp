#pragma once

#include <exadevs/ddml/detail/program.hpp>

// What a type becomes once its parameters have values. Everything here throws Fault.
namespace exadevs::ddml {

/// The value as the domain of a port, a variable or a parameter holds it.
Value admit(const Value& value, const Port& target, const Position& where);
/// The value of a `lasts` as a time.
Time duration(const Value& value, const Behaviour& behaviour, const Position& where);

/// Completes the `given` parameters with the defaults, which may depend on earlier parameters.
std::vector<Value> with_defaults(const Type& type, std::vector<std::optional<Value>> given);
/// The parameters of one element of a component, from those of the model around it.
std::vector<Value> parameters_of(const Component& component, const std::vector<Value>& outer,
                                 std::size_t element);

/// The elements from `first` up to, and without, `last`.
struct Elements {
  std::size_t first = 0;
  std::size_t last = 1;

  std::size_t size() const { return last - first; }
};

/// A coupling, or a run of what a repeated one stands for.
struct Wire {
  const Coupling* coupling;
  Elements from;
  Elements to;
  Time delay;
  /// Each sender reaches the receiver at its own position, rather than all of them.
  bool is_pairwise = false;
};

struct Layout {
  /// Of each component.
  std::vector<std::size_t> sizes;
  std::vector<Wire> wires;
};

Layout lay_out(const Structure& structure, const std::vector<Value>& parameters);

}  // namespace exadevs::ddml
