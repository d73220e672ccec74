#pragma once

#include <exadevs/core/catalog.hpp>
#include <exadevs/ddml/detail/native.hpp>

namespace exadevs::detail::component {

/// A model of the catalog as a type of model files. Its last parameter, `type`, is no real one: no
/// file can set it, and its site is the component's own.
ddml::NativeType type_for(const ModelEntry& entry);

}  // namespace exadevs::detail::component
