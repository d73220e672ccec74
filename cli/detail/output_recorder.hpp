#pragma once

#include <exadevs/cli/detail/resumable_file.hpp>
#include <exadevs/mpi/recorder.hpp>
#include <exadevs/text/detail/csv.hpp>

#include <string>

namespace exadevs::detail {

/// Writes --output.
class OutputRecorder final : public Recorder {
 public:
  /// If it `is_live`, as in a run in real time, another program can follow the file.
  OutputRecorder(std::string path, bool is_live) : file_(std::move(path)), is_live_(is_live) {}

  using Recorder::format;
  void format(const TopOutput& output, std::string& record) override {
    record = output.time.to_string() + ',' + text::csv_field(output.message.port) + ',' +
             text::csv_field(output.message.value.text()) + '\n';
  }

  void open() override {
    file_.open();
    file_.write("time,port,value\n");
  }
  void write(const Time& /*time*/, std::string_view record) override {
    file_.write(record);
    if (is_live_) file_.flush();
  }
  void close() override { file_.close(); }

  std::string name() const override { return "--output"; }
  std::string save() override { return file_.save(); }
  void resume(std::string_view saved) override {
    if (!file_.resume(saved)) open();
  }

 private:
  ResumableFile file_;
  bool is_live_;
};

}  // namespace exadevs::detail
