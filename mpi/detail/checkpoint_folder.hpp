#pragma once

#include <exadevs/core/detail/ids.hpp>
#include <exadevs/text/output_file.hpp>

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

namespace exadevs::detail {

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

  explicit CheckpointFolder(std::filesystem::path folder) : folder_(std::move(folder)) {}

  bool has_checkpoint() const;
  /// These throw InputError, naming the file, if it is missing, damaged or of a newer format.
  Current read_current() const;
  std::string read_shard(std::uint64_t generation, Index rank, const Checksum& expected) const;

  /// Makes the empty subfolder of a new generation, and returns its number.
  std::uint64_t begin() const;
  Part write_shard(std::uint64_t generation, Index rank) const;
  /// `model` and `time` are for people who look at the folder.
  void commit(std::uint64_t generation, std::string_view common, const std::string& model,
              const std::string& time) const;
  void discard(std::uint64_t generation) const;

 private:
  std::filesystem::path subfolder(std::uint64_t generation) const;
  std::filesystem::path shard(std::uint64_t generation, Index rank) const;

  std::filesystem::path folder_;
};

}  // namespace exadevs::detail
