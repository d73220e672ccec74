#include <exadevs/blocks/library.hpp>
#include <exadevs/cli/detail/gpss_component.hpp>
#include <exadevs/cli/detail/library.hpp>

namespace exadevs::detail {

const ddml::Library& library() {
  static const ddml::Library types = [] {
    ddml::Library all = blocks::library();
    all.push_back(gpss_component());
    return all;
  }();
  return types;
}

}  // namespace exadevs::detail
