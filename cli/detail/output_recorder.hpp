#pragma once

#include <exadevs/mpi/recorder.hpp>
#include <exadevs/text/csv.hpp>
#include <exadevs/text/output_file.hpp>

#include <optional>
#include <string>

namespace exadevs::detail {

/// Writes --output.
class OutputRecorder final : public Recorder {
 public:
  explicit OutputRecorder(std::string path) : path_(std::move(path)) {}

  using Recorder::format;
  void format(const TopOutput& output, std::string& record) override {
    record = output.time.to_string() + ',' + text::csv_field(output.message.port) + ',' +
             text::csv_field(output.message.value.text()) + '\n';
  }

  void open() override { file_.emplace(path_).write("time,port,value\n"); }
  void write(const Time& /*time*/, std::string_view record) override { file_->write(record); }
  void close() override { file_->close(); }

 private:
  std::string path_;
  std::optional<text::OutputFile> file_;
};

}  // namespace exadevs::detail
