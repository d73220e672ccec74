#include <exadevs/blocks/library.hpp>
#include <exadevs/cli/detail/gpss_component.hpp>
#include <exadevs/cli/detail/library.hpp>

#include <algorithm>

namespace exadevs::detail {

const ddml::Library& library() {
  static const ddml::Library types = [] {
    ddml::Library all = blocks::library();
    all.push_back(gpss_component());
    return all;
  }();
  return types;
}

std::vector<blocks::Group> component_types() {
  std::vector<blocks::Group> groups = blocks::groups();
  const ddml::Library own = blocks::library();
  blocks::Group others{"Others", {}};
  for (const ddml::NativeType& type : library()) {
    if (std::ranges::count(own, type.name, &ddml::NativeType::name) == 0)
      others.blocks.push_back({type, "", ""});
  }
  if (!others.blocks.empty()) groups.push_back(std::move(others));
  return groups;
}

}  // namespace exadevs::detail
