#include <exadevs/cli/detail/library.hpp>

namespace exadevs::detail {

const ddml::Library& library() {
  static const ddml::Library types;
  return types;
}

}  // namespace exadevs::detail
