#pragma once

#include <cadmium/simulation/logger/logger.hpp>

namespace cadmium {

/// One thread makes all the calls, so this is the logger itself.
template <class T>
class MutexLogger : public T {
 public:
  explicit MutexLogger(T logger) : T(std::move(logger)) {}
};

}  // namespace cadmium
