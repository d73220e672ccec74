#pragma once

#include <cadmium/modeling/devs/atomic.hpp>

#include <fstream>

namespace exadevs::compat {

/// A file in which each event is a time and then a value.
class EventFile {
 public:
  explicit EventFile(const char* path);

  /// Infinite at the end, and after a warning at something that is not a time.
  double next_time();
  /// A message's operator>> may ask for a file's stream.
  std::ifstream& stream() { return *stream_; }
  void warn_of_past(double time, double clock) const;

 private:
  std::string path_;
  std::unique_ptr<std::stringbuf> decoded_;
  std::unique_ptr<std::ifstream> stream_;
  std::size_t events_ = 0;
  bool has_ended_ = false;
};

}  // namespace exadevs::compat

// NOLINTBEGIN(readability-identifier-naming): the names are Cadmium's.
namespace cadmium::lib {

template <class Message>
class EventParser {
 public:
  explicit EventParser(const char* path) : file_(path) {}

  std::pair<double, std::optional<Message>> nextTimedInput() {
    const double time = file_.next_time();
    if (time == exadevs::compat::never) return {time, std::nullopt};
    Message message = Message();
    file_.stream() >> message;
    return {time, std::move(message)};
  }

 private:
  template <class>
  friend struct IEStreamState;

  exadevs::compat::EventFile file_;
};

template <class Message>
struct IEStreamState {
  explicit IEStreamState(const char* path) : parser(path) { read_next(); }

  void read_next() {
    for (;;) {
      std::tie(due, lastInputRead) = parser.nextTimedInput();
      if (due >= clock) break;
      parser.file_.warn_of_past(due, clock);
    }
    sigma = exadevs::compat::decimal_sum(due, -clock);
  }

  EventParser<Message> parser;
  std::optional<Message> lastInputRead;
  double clock = 0;
  double sigma = 0;
  /// The time in the file, which `clock + sigma` might miss.
  double due = 0;
};

template <class Message>
std::ostream& operator<<(std::ostream& out, const IEStreamState<Message>& state) {
  return out << state.sigma;
}

/// Sends the events of a file, one in each step.
template <class Message>
class IEStream : public Atomic<IEStreamState<Message>> {
 public:
  IEStream(const std::string& name, const char* path)
      : Atomic<IEStreamState<Message>>(name, IEStreamState<Message>(path)),
        out(this->template addOutPort<Message>("out")) {}

  void internalTransition(IEStreamState<Message>& changing) const override {
    changing.clock = changing.due;
    changing.read_next();
  }
  void externalTransition(IEStreamState<Message>& changing, double elapsed) const override {
    changing.clock += elapsed;
    changing.sigma -= elapsed;
  }
  void output(const IEStreamState<Message>& current) const override {
    if (current.lastInputRead) out->addMessage(*current.lastInputRead);
  }
  [[nodiscard]] double timeAdvance(const IEStreamState<Message>& current) const override {
    return current.sigma;
  }

  Port<Message> out;

 private:
  [[nodiscard]] std::optional<double> deadline_of(double advance) const override {
    if (advance != exadevs::compat::decimal_sum(this->state.due, -this->state.clock)) return {};
    return this->state.due;
  }
};

}  // namespace cadmium::lib
// NOLINTEND(readability-identifier-naming)
