#pragma once

#include <exadevs/core/catalog.hpp>
#include <exadevs/ddml/detail/native.hpp>
#include <exadevs/ddml/diagnostic.hpp>

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

// Model files. An empty `encoding` means detect it.
namespace exadevs::ddml {

/// The file's main type, with its parameters. Throws an InputError that lists the file's errors.
ModelEntry load(const std::filesystem::path& path, const std::string& encoding = {});

/// All errors and warnings, in order of position, with the parameters that NAME=VALUE sets.
std::vector<Diagnostic> check(const std::filesystem::path& path, const std::string& encoding = {},
                              const std::vector<std::string>& assignments = {});

/// Gives the text of a file, as UTF-8 with "\n" line ends, or throws InputError.
using OpenFile = std::function<std::string(const std::string& path)>;
OpenFile from_disk(const std::string& encoding);

/// The same for files that are not on disk, such as an editor's, and for those whose components
/// can be of a library's types.
ModelEntry load(const std::string& path, const OpenFile& open, const Library& library = {});
std::vector<Diagnostic> check(const std::string& path, const OpenFile& open,
                              const std::vector<std::string>& assignments = {},
                              const Library& library = {});

}  // namespace exadevs::ddml
