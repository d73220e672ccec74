#include <exadevs/cli/detail/gpss_program.hpp>
#include <exadevs/cli/detail/library.hpp>
#include <exadevs/cli/detail/model_source.hpp>
#include <exadevs/core/detail/hash.hpp>
#include <exadevs/ddml/ddml.hpp>
#include <exadevs/text/detail/suggest.hpp>
#include <exadevs/text/error.hpp>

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
    throw InputError({name},
                     "the name of a model file must end in .yaml, .yml, .json or .xml. That of a "
                     "GPSS program ends in .gps, or it needs --dialect.");
  for (const char* extension : {".yaml", ".yml", ".json", ".xml", ".gps"}) {
    if (std::error_code ignored; std::filesystem::is_regular_file(name + extension, ignored))
      throw InputError(fmt::format("unknown model '{0}'. Did you mean '{0}{1}'?", name, extension));
  }
  throw InputError(fmt::format("unknown model '{}'.{}", name, text::suggestion(name, names)));
}

/// Its revision is a hash of its text, that of the files it includes, and the revisions of the C++
/// models that it names.
ModelEntry load_file(const ModelSource& source) {
  std::uint64_t hash = 0;
  const ddml::OpenFile read = ddml::from_disk(source.encoding);
  ddml::Library types = library();
  for (ddml::NativeType& type : types) {
    const ModelEntry* const model = offered_model(type.name);
    if (model == nullptr || model->revision.empty()) continue;
    // This is called only while the file is read.
    type.specialise = [&hash, model, find_ports = type.specialise](
                          ddml::NativeType& own, const ddml::Configuration& given) {
      hash = mix(hash, model->revision);
      find_ports(own, given);
    };
  }
  ModelEntry entry = ddml::load(
      source.name,
      [&](const std::string& path) {
        std::string text = read(path);
        hash = mix(hash, text);
        return text;
      },
      types);
  entry.revision = fmt::format("{:016x}", hash);
  return entry;
}

}  // namespace

std::string extension_of(const std::string& path) {
  return boost::to_lower_copy(std::filesystem::path(path).extension().string());
}

bool ModelSource::is_file() const {
  const std::string extension = extension_of(name);
  return extension == ".yaml" || extension == ".yml" || extension == ".json" ||
         extension == ".xml" || is_program();
}

bool ModelSource::is_program() const {
  const std::string extension = extension_of(name);
  return extension == ".gps" || extension == ".gpss" || !gpss.dialect.empty();
}

ModelEntry load_model(const ModelSource& source, const Catalog& catalog, Job& job) {
  ModelEntry entry;
  job.together([&] {
    if (source.is_program()) return void(entry = load_program(source).entry);
    if (source.gpss.start || !source.gpss.translation.empty() || !source.gpss.folders.empty())
      throw InputError("--start, --translate and --allow-files are only for a GPSS program");
    entry = source.is_file() ? load_file(source) : find_in_catalog(source.name, catalog);
  });
  return entry;
}

}  // namespace exadevs::detail
