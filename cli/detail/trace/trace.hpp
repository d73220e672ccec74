#pragma once

#include <exadevs/cli/detail/resumable_file.hpp>
#include <exadevs/cli/detail/trace/filter.hpp>
#include <exadevs/mpi/run.hpp>

#include <memory>
#include <string>

namespace exadevs::detail {

struct RunRequest;

/// Every format states it; docs/command-line.md describes them.
inline constexpr int trace_version = 1;

/// Writes --trace. By default the records go to the file as they are.
class Trace : public Recorder {
 public:
  explicit Trace(std::string path) : file_(std::move(path)) {}

  /// On every rank, before the run. Throws InputError for a filter that matches nothing.
  virtual void bind(const RunRequest& request, const Model& model, bool is_writer);
  /// One of these follows close().
  virtual void conclude(const Summary& /*summary*/) {}
  virtual void conclude_with_failure(const std::string& /*message*/) {}
  /// What the user should know about the closed file; mostly nothing.
  virtual std::string remark() const { return ""; }

  bool watches_transitions() const final { return true; }
  void format(const Transition& transition, std::string& record) final {
    if (filter_.shows(transition.model.id())) describe(transition, record);
  }
  void format(const TopOutput& output, std::string& record) final {
    if (filter_.shows(output.message.sender.id())) describe(output, record);
  }

  void open() override { file_.open(); }
  void write(const Time& /*time*/, std::string_view record) override { file_.write(record); }
  void close() override { file_.close(); }

  std::string name() const final;
  std::string save() override { return file_.save(); }
  void resume(std::string_view saved) override {
    if (!file_.resume(saved)) open();
  }
  /// Called before open() if save() will be.
  virtual void expect_saves() {}

 protected:
  const std::string& path() const { return file_.path(); }
  ResumableFile& file() { return file_; }
  const TraceFilter& filter() const { return filter_; }

 private:
  virtual void describe(const Transition& transition, std::string& record) = 0;
  virtual void describe(const TopOutput& output, std::string& record) = 0;

  ResumableFile file_;
  TraceFilter filter_;
};

/// Chooses the format by the extension, or throws InputError.
std::unique_ptr<Trace> make_trace(const std::string& path);
std::unique_ptr<Trace> make_csv_trace(const std::string& path);
std::unique_ptr<Trace> make_json_trace(const std::string& path);
std::unique_ptr<Trace> make_vcd_trace(const std::string& path);
std::unique_ptr<Trace> make_timeline(const std::string& path);

std::string_view name_of(Transition::Kind kind);

/// A message as a number, a truth value or a time where it is one, and otherwise as its text.
StateFields::Value plain_value(const ValueView& value);

}  // namespace exadevs::detail
