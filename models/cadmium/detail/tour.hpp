#pragma once

#include "clock.hpp"

namespace exadevs::compat {

struct Tour {
  bool took_place = false;
  std::exception_ptr failure = {};
  /// Why the simulation cannot be continued, if it cannot.
  std::string loss = {};
};

/// Collective. Runs the steps before `limit` on all ranks, if the cast can be divided, and brings
/// the models back to rank 0. Only that rank returns.
Tour go_on_tour(Cast& cast, Clock& clock, cadmium::Logger* logger, const Time& limit);

}  // namespace exadevs::compat
