#pragma once

#include <exadevs/ddml/ddml.hpp>

#include <map>
#include <string>

namespace exadevs::test {

/// Files in memory. The model is `m.yaml`.
inline ddml::OpenFile files(std::map<std::string, std::string> texts) {
  return [texts = std::move(texts)](const std::string& path) {
    const auto found = texts.find(std::filesystem::path(path).lexically_normal());
    if (found == texts.end()) throw InputError({path}, "there is no such file.");
    return found->second;
  };
}

/// A file whose main type is M; `types` starts on line 4.
inline std::string with_types(const std::string& types) {
  return "exadevs: 1\nmain: M\ntypes:\n" + types;
}

}  // namespace exadevs::test
