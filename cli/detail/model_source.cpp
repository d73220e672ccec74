#include <exadevs/cli/detail/model_source.hpp>
#include <exadevs/ddml/ddml.hpp>
#include <exadevs/text/error.hpp>
#include <exadevs/text/suggest.hpp>

#include <boost/algorithm/string/case_conv.hpp>
#include <fmt/core.h>

#include <filesystem>

namespace exadevs::detail {
namespace {

ModelEntry find_in_catalog(const std::string& name, const Catalog& catalog) {
  std::vector<std::string> names;
  for (const ModelEntry& entry : catalog) {
    if (entry.name == name) return entry;
    names.push_back(entry.name);
  }
  if (name.empty()) throw InputError("no model is named." + text::suggestion(name, names));
  if (std::error_code ignored; std::filesystem::is_regular_file(name, ignored))
    throw InputError({name}, "the name of a model file must end in .yaml, .yml or .json.");
  throw InputError(fmt::format("unknown model '{}'.{}", name, text::suggestion(name, names)));
}

}  // namespace

std::string extension_of(const std::string& path) {
  return boost::to_lower_copy(std::filesystem::path(path).extension().string());
}

bool ModelSource::is_file() const {
  const std::string extension = extension_of(name);
  return extension == ".yaml" || extension == ".yml" || extension == ".json";
}

ModelEntry load_model(const ModelSource& source, const Catalog& catalog, Job& job) {
  ModelEntry entry;
  job.together([&] {
    entry = source.is_file() ? ddml::load(source.name, source.encoding)
                             : find_in_catalog(source.name, catalog);
  });
  return entry;
}

}  // namespace exadevs::detail
