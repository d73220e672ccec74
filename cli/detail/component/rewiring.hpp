#pragma once

#include <exadevs/cli/detail/component/conversion.hpp>

namespace exadevs::detail::component {

/// Puts the contents of a C++ model into `shell`, an empty network whose ports carry the values of
/// a file and have the names of ports of the model. `site` is the component's, with the name of
/// its type as the title. Throws a Fault.
void fill(Network& shell, const Network& model, const ddml::Site& site);

}  // namespace exadevs::detail::component
