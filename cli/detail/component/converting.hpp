#pragma once

#include <exadevs/cli/detail/component/conversion.hpp>

#include <map>

// The two places where a message changes its type. Neither takes a step, so a model meets the same
// bags and confluent events in a file as it would in C++.
namespace exadevs::detail::component {

/// By the number of the port.
using Conversions = std::map<Index, Conversion>;

/// The same models with twice the inputs: values on `inputs + p` join the bag of port p.
std::shared_ptr<const Atomics> converting_inputs(const Member& member, Conversions conversions);

struct Onward {
  /// An output of the sender, for values.
  Index port;
  Conversion conversion;
};

/// An Outlet with an input for each of these.
std::shared_ptr<const Atomics> converting_outlet(std::vector<Onward> onward);

}  // namespace exadevs::detail::component
