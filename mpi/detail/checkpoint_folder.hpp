#pragma once

#include <exadevs/core/detail/ids.hpp>
#include <exadevs/text/detail/output_file.hpp>

#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <string>
#include <string_view>

namespace exadevs::detail {

/// What makes a run what it is, by name.
using RunIdentity = std::map<std::string, std::string>;
inline const std::string structure_key = "structure (components, ports and couplings)";

/// Names the first difference, with the most telling ones first; empty if there is none.
std::string difference(const RunIdentity& saved, const RunIdentity& now);

/// The size and the CRC-32 of a file.
struct Checksum {
  std::uint64_t bytes = 0;
  std::uint32_t crc = 0;

  void add(std::string_view more);
  bool operator==(const Checksum&) const = default;
};

/// The files of a checkpoint. Each save is a generation in a subfolder of its own, and takes
/// effect when checkpoint.json, which names it, is replaced. So a save that fails or is killed at
/// any moment leaves the one before it whole.
class CheckpointFolder {
 public:
  /// One file of a generation, being written.
  class Part {
   public:
    explicit Part(const std::filesystem::path& path) : file_(path) {}
    void write(std::string_view bytes);
    /// Returns once the file is on the disk.
    Checksum finish();

   private:
    text::OutputFile file_;
    Checksum checksum_;
  };

  struct Current {
    std::uint64_t generation = 0;
    std::string common;
  };

  enum class Kind { run, exploration };

  explicit CheckpointFolder(std::filesystem::path folder, Kind kind = Kind::run)
      : folder_(std::move(folder)), kind_(kind) {}

  bool has_checkpoint() const;
  /// These throw InputError, naming the file, if it is missing, damaged or of a newer format.
  Current read_current() const;
  std::string read_shard(std::uint64_t generation, Index rank, const Checksum& expected) const;

  /// Makes the empty subfolder of a new generation, and returns its number.
  std::uint64_t begin() const;
  /// The same, but throws InputError if it cannot, or if the folder has the checkpoint of another
  /// identity and is not the one `resumed` from.
  std::uint64_t begin_for(const RunIdentity& identity, const std::string& resumed,
                          const std::function<RunIdentity(const Current&)>& identity_of) const;
  Part write_shard(std::uint64_t generation, Index rank) const;
  /// `model` and `time` are for people who look at the folder.
  void commit(std::uint64_t generation, std::string_view common, const std::string& model,
              const std::string& time) const;
  void discard(std::uint64_t generation) const;

 private:
  std::filesystem::path subfolder(std::uint64_t generation) const;
  std::filesystem::path shard(std::uint64_t generation, Index rank) const;

  std::filesystem::path folder_;
  Kind kind_;
};

}  // namespace exadevs::detail
