#pragma once

#include <exadevs/core/model.hpp>
#include <exadevs/gpss/detail/program.hpp>

namespace exadevs::gpss {

/// Random streams are keyed by a model's path, so the one that draws has this name in both.
inline constexpr const char* drawing_model = "program";

/// One atomic model, which does all that happens at one time in one transition.
Model as_atomic(const std::shared_ptr<const Program>& program);

/// A component for each block and each entity, and a controller.
Model as_network(const std::shared_ptr<const Program>& program);

}  // namespace exadevs::gpss
