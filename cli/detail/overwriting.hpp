#pragma once

#include <exadevs/cli/detail/model_source.hpp>

#include <filesystem>
#include <string>
#include <vector>

namespace exadevs::detail {

/// Each is an option and its file, which is empty if the option is not given.
using NamedFiles = std::vector<std::pair<std::string, std::string>>;

/// Throws InputError if a file to be written is one that is read, is written twice, or holds a
/// model.
void refuse_overwriting(const ModelSource& model, const std::string& input,
                        const std::string& partition, const NamedFiles& written);

/// Throws InputError if one of them could not be written. It changes none.
void require_writable(const NamedFiles& written);

/// Where a file is, or would be made, with links followed; empty if nowhere.
std::filesystem::path destination(std::filesystem::path path);

}  // namespace exadevs::detail
