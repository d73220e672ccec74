#pragma once

#include <exadevs/core/catalog.hpp>

namespace exadevs::models {

/// The models that come with exadevs.
Catalog catalog();

}  // namespace exadevs::models
