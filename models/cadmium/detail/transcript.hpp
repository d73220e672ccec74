#pragma once

#include <exadevs/mpi/detail/journal.hpp>

#include "stage.hpp"

#include <cstdio>

namespace exadevs::compat {

/// In a partitioned run, takes down what each model logs and prints, and repeats it on rank 0 in
/// the order of a single rank.
class Transcript final : public Usher,
                         public cadmium::Logger,
                         private Recorder,
                         private std::streambuf {
 public:
  /// `logger` is the program's, or null.
  Transcript(const Cast& cast, const Clock& clock, const detail::FlatModel& model,
             detail::Transport& transport, cadmium::Logger* logger);

  detail::Journal& journal() { return journal_; }
  /// On rank 0, after the run: repeats the rest, up to the failure if there was one.
  void finish(const std::optional<detail::Failure<Time>>& failure);

 private:
  enum class Kind : char { output, state, print, format };

  /// What a model can set in std::cout for those that print after it.
  struct Format {
    static Format of_cout();
    void apply() const;
    bool operator==(const Format&) const = default;

    std::ios::fmtflags flags;
    int precision;
    int fill;
  };

  void enter() override;
  void leave(const detail::Stamp<Time>& stamp, AtomicId id) override;
  void add(Kind kind, std::string_view text);
  void add_format();

  void start() override {}
  void stop() override {}
  void logOutput(double time, long id, const std::string& model, const std::string& port,
                 const std::string& data) override;
  void logState(double time, long id, const std::string& model, const std::string& data) override;

  std::streamsize xsputn(const char* text, std::streamsize size) override;
  int overflow(int letter) override;

  bool watches_outputs() const override { return false; }
  using Recorder::format;
  void format(const Note& note, std::string& record) override { record = note.bytes; }
  void write(const Time& time, std::string_view record) override;

  const Cast& cast_;
  const Clock& clock_;
  const detail::FlatModel& model_;
  cadmium::Logger* logger_;
  detail::Journal journal_;

  std::string record_;
  /// Each is swapped with the process's while a model runs.
  std::streambuf* other_buffer_;
  std::FILE* other_stdout_;
  Format other_format_;
  Format noted_format_{};
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> own_stdout_;

  /// The step that was last repeated.
  detail::Stamp<Time> step_{Time(), -1};
  double shown_time_ = 0;
  std::optional<detail::Failure<Time>> failure_;
};

}  // namespace exadevs::compat
