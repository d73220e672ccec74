#include <exadevs/cli/detail/component/model_type.hpp>
#include <exadevs/cli/detail/gpss_component.hpp>
#include <exadevs/cli/detail/library.hpp>

#include <algorithm>

namespace exadevs::detail {
namespace {

Catalog offered_models;

ddml::Library fixed_types() {
  ddml::Library types = blocks::library();
  types.push_back(gpss_component());
  return types;
}

}  // namespace

void offer_to_files(const Catalog& catalog) { offered_models = catalog; }

const ModelEntry* offered_model(const std::string& type) {
  const auto found = std::ranges::find(offered_models, type, &ModelEntry::name);
  const bool is_meant = found != offered_models.end() &&
                        std::ranges::count(fixed_types(), type, &ddml::NativeType::name) == 0;
  return is_meant ? &*found : nullptr;
}

ddml::Library library() {
  ddml::Library types = fixed_types();
  for (const ModelEntry& entry : offered_models) types.push_back(component::type_for(entry));
  return types;
}

std::vector<blocks::Group> component_types() {
  std::vector<blocks::Group> groups = blocks::groups();
  groups.push_back({"Others", {{gpss_component(), "", ""}}});
  return groups;
}

blocks::Group model_types() {
  blocks::Group group{"C++ models", {}};
  for (const ModelEntry& entry : offered_models) {
    group.blocks.push_back({component::type_for(entry), "", ""});
    group.blocks.back().type.parameters.pop_back();
  }
  return group;
}

}  // namespace exadevs::detail
