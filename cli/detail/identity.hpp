#pragma once

#include <exadevs/core/catalog.hpp>

#include <filesystem>
#include <map>
#include <string>

namespace exadevs::detail {

/// What a checkpoint must know of the model.
inline std::map<std::string, std::string> identity_of(const ModelEntry& entry,
                                                      const Arguments& arguments) {
  // A model file may be moved along with its checkpoint.
  std::map<std::string, std::string> identity{
      {"model", std::filesystem::path(entry.name).filename()}};
  if (!entry.revision.empty()) identity["revision of the model"] = entry.revision;
  for (const Parameter& parameter : entry.parameters)
    identity["parameter " + parameter.name] = arguments.text(parameter.name);
  return identity;
}

}  // namespace exadevs::detail
