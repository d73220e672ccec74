#pragma once

#include <exadevs/mpi/recorder.hpp>

#include <memory>
#include <vector>

namespace exadevs {

/// Writes the files of building blocks: logs, tables and sounds. `exadevs::main` has one. Add it
/// to the recorders of a `run`, or pass it a Simulator's notes and close it.
class BlockFiles final : public Recorder {
 public:
  /// No block may write to the `reserved` files. A `live` one writes at once, and plays sounds.
  explicit BlockFiles(std::vector<std::string> reserved = {}, bool is_live = false);
  ~BlockFiles() override;

  void take(const Note& note) { write(note.time, note.bytes); }

  bool watches_outputs() const override { return false; }
  using Recorder::format;
  void format(const Note& note, std::string& record) override { record = note.bytes; }
  void write(const Time& time, std::string_view record) override;
  void close() override;

  std::string name() const override { return "files of blocks"; }
  std::string save() override;
  void resume(std::string_view saved) override;

 private:
  class Files;
  std::unique_ptr<Files> files_;
};

}  // namespace exadevs
