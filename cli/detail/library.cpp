#include <exadevs/cli/detail/gpss_component.hpp>
#include <exadevs/cli/detail/library.hpp>

namespace exadevs::detail {

const ddml::Library& library() {
  static const ddml::Library types{gpss_component()};
  return types;
}

}  // namespace exadevs::detail
