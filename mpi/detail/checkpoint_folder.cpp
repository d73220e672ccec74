#include <exadevs/mpi/detail/checkpoint_folder.hpp>
#include <exadevs/text/error.hpp>

#include <fcntl.h>
#include <fmt/core.h>
#include <nlohmann/json.hpp>
#include <unistd.h>
#include <zlib.h>

#include <algorithm>
#include <fstream>
#include <vector>

namespace exadevs::detail {
namespace {

namespace fs = std::filesystem;

/// By CheckpointFolder::Kind.
constexpr std::array format_names{"exadevs checkpoint", "exadevs exploration checkpoint"};
constexpr int format_version = 1;
constexpr const char* manifest_name = "checkpoint.json";
constexpr const char* common_name = "common.bin";
constexpr std::string_view subfolder_prefix = "save-";

/// A new or renamed file survives a crash only once its folder is on the disk too.
void sync_folder(const fs::path& folder) {
  const int descriptor = open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (descriptor < 0) return;
  fsync(descriptor);
  close(descriptor);
}

[[noreturn]] void refuse_damaged(const fs::path& file, const std::string& cause) {
  throw InputError({file.string()}, "the checkpoint is damaged: " + cause + ".");
}

std::string read_checked(const fs::path& file, const Checksum& expected) {
  std::error_code error;
  const std::uintmax_t size = fs::file_size(file, error);
  if (error) refuse_damaged(file, "this file cannot be read: " + error.message());
  if (size != expected.bytes)
    refuse_damaged(file, fmt::format("this file has {} bytes, not {}", size, expected.bytes));
  std::string bytes(size, '\0');
  if (!std::ifstream(file, std::ios::binary)
           .read(bytes.data(), static_cast<std::streamsize>(size))) {
    refuse_damaged(file, "this file cannot be read");
  }
  Checksum found;
  found.add(bytes);
  if (found != expected) refuse_damaged(file, "this file's checksum is wrong");
  return bytes;
}

/// Only what looks exactly like a save of ours, as the folder may hold the user's own files too.
std::vector<std::uint64_t> generations_in(const fs::path& folder) {
  std::vector<std::uint64_t> generations;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
    const std::string name = entry.path().filename();
    if (!name.starts_with(subfolder_prefix)) continue;
    const std::uint64_t number = std::strtoull(name.c_str() + subfolder_prefix.size(), nullptr, 10);
    if (name == fmt::format("{}{}", subfolder_prefix, number)) generations.push_back(number);
  }
  return generations;
}

}  // namespace

std::string difference(const RunIdentity& saved, const RunIdentity& now) {
  std::vector<std::string> names{"model"};
  for (const auto* identity : {&saved, &now}) {
    for (const auto& [name, value] : *identity) {
      if (name != structure_key) names.push_back(name);
    }
  }
  names.push_back(structure_key);
  for (const std::string& name : names) {
    const auto value = [&name](const auto& identity) {
      return identity.contains(name) ? "'" + identity.at(name) + "'" : "not set";
    };
    if (value(saved) != value(now))
      return fmt::format("its {} is {}, and this run's is {}", name, value(saved), value(now));
  }
  return "";
}

void Checksum::add(std::string_view more) {
  if (more.empty()) return;
  bytes += more.size();
  crc = static_cast<std::uint32_t>(
      crc32_z(crc, reinterpret_cast<const Bytef*>(more.data()), more.size()));
}

void CheckpointFolder::Part::write(std::string_view bytes) {
  file_.write(bytes);
  checksum_.add(bytes);
}

Checksum CheckpointFolder::Part::finish() {
  file_.sync();
  file_.close();
  return checksum_;
}

fs::path CheckpointFolder::subfolder(std::uint64_t generation) const {
  return folder_ / fmt::format("{}{}", subfolder_prefix, generation);
}

fs::path CheckpointFolder::shard(std::uint64_t generation, Index rank) const {
  return subfolder(generation) / fmt::format("rank-{}.bin", rank);
}

bool CheckpointFolder::has_checkpoint() const {
  std::error_code ignored;
  return fs::exists(folder_ / manifest_name, ignored);
}

CheckpointFolder::Current CheckpointFolder::read_current() const {
  if (!has_checkpoint())
    throw InputError({folder_.string()},
                     fmt::format("there is no checkpoint here: {} is missing.", manifest_name));
  const fs::path file = folder_ / manifest_name;
  try {
    const auto manifest = nlohmann::json::parse(std::ifstream(file));
    const bool is_of_run = manifest.at("format") == format_names[0];
    if (!is_of_run && manifest.at("format") != format_names[1])
      throw InputError({file.string()}, "this is not an exadevs checkpoint.");
    if (is_of_run != (kind_ == Kind::run)) {
      throw InputError({file.string()}, fmt::format("this checkpoint is for '{}' alone.",
                                                    is_of_run ? "run" : "explore"));
    }
    if (const auto version = manifest.at("version").get<int>(); version != format_version) {
      throw InputError(
          {file.string()},
          fmt::format("the checkpoint is of format {}, and this exadevs reads format {}.", version,
                      format_version));
    }
    const auto generation = manifest.at("generation").get<std::uint64_t>();
    return {generation, read_checked(subfolder(generation) / common_name,
                                     {manifest.at("bytes").get<std::uint64_t>(),
                                      manifest.at("crc32").get<std::uint32_t>()})};
  } catch (const nlohmann::json::exception& error) {
    refuse_damaged(file, error.what());
  }
}

std::string CheckpointFolder::read_shard(std::uint64_t generation, Index rank,
                                         const Checksum& expected) const {
  return read_checked(shard(generation, rank), expected);
}

std::uint64_t CheckpointFolder::begin() const {
  fs::create_directories(folder_);
  const std::vector<std::uint64_t> used = generations_in(folder_);
  const std::uint64_t generation =
      used.empty() ? 1 : *std::max_element(used.begin(), used.end()) + 1;
  fs::create_directory(subfolder(generation));
  return generation;
}

std::uint64_t CheckpointFolder::begin_for(
    const RunIdentity& identity, const std::string& resumed,
    const std::function<RunIdentity(const Current&)>& identity_of) const {
  if (std::error_code ignored; has_checkpoint() && !fs::equivalent(folder_, resumed, ignored)) {
    if (const std::string other = difference(identity_of(read_current()), identity);
        !other.empty()) {
      throw InputError({folder_.string()},
                       fmt::format("saving here would replace the checkpoint of another run: {}. "
                                   "Choose another folder, or remove this one.",
                                   other));
    }
  }
  try {
    return begin();
  } catch (const fs::filesystem_error& error) {
    throw InputError({folder_.string()},
                     "cannot make a checkpoint here: " + error.code().message() + ".");
  }
}

CheckpointFolder::Part CheckpointFolder::write_shard(std::uint64_t generation, Index rank) const {
  return Part(shard(generation, rank));
}

void CheckpointFolder::commit(std::uint64_t generation, std::string_view common,
                              const std::string& model, const std::string& time) const {
  Part part(subfolder(generation) / common_name);
  part.write(common);
  const Checksum checksum = part.finish();
  const nlohmann::ordered_json manifest{
      {"format", format_names.at(static_cast<std::size_t>(kind_))},
      {"version", format_version},
      {"model", model},
      {"time", time},
      {"generation", generation},
      {"bytes", checksum.bytes},
      {"crc32", checksum.crc}};
  Part draft(subfolder(generation) / manifest_name);
  draft.write(manifest.dump(2, ' ', false, nlohmann::json::error_handler_t::replace) + '\n');
  draft.finish();
  sync_folder(subfolder(generation));
  sync_folder(folder_);
  fs::rename(subfolder(generation) / manifest_name, folder_ / manifest_name);
  sync_folder(folder_);

  // The save is complete, so a failure to tidy up must not look like a failure to save.
  try {
    for (const std::uint64_t other : generations_in(folder_)) {
      if (other != generation) discard(other);
    }
  } catch (const fs::filesystem_error&) {
    return;
  }
}

void CheckpointFolder::discard(std::uint64_t generation) const {
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(subfolder(generation), ignored)) {
    const std::string name = entry.path().filename();
    const bool is_ours = name == common_name || name == manifest_name ||
                         (name.starts_with("rank-") && name.ends_with(".bin"));
    if (is_ours) fs::remove(entry.path(), ignored);
  }
  fs::remove(subfolder(generation), ignored);
}

}  // namespace exadevs::detail
