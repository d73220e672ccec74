#pragma once

#include <exadevs/blocks/detail/effect.hpp>
#include <exadevs/blocks/generators.hpp>

// What these blocks write reaches the disk through a BlockFiles, which `exadevs::main` provides.
namespace exadevs::blocks {

/// In the order of their codes in RFC 5424.
enum class Severity { emergency, alert, critical, error, warning, notice, informational, debug };

namespace detail {

/// Turns each item into bytes for a file, or into nothing.
template <class T, class W>
class Scribe {
 public:
  struct Ports {
    In<T, W> input{"input"};
  };

  Scribe(FileHandle file, Function<std::string(T)> format)
      : file_(std::move(file)), format_(std::move(format)) {}

  Time time_advance() const { return file_.time_advance(); }
  void internal(Context& context) { file_.open(context); }
  void external(const Ports& ports, Context& context) {
    for (const T& item : ports.input) {
      if (std::string bytes = format_(item, context); !bytes.empty())
        file_.write(context, std::move(bytes));
    }
    count_ += ports.input.size();
  }

  void show(StateFields& fields) const { fields.add("count", count_); }
  auto fields() { return std::tie(file_, count_); }

 private:
  FileHandle file_;
  Function<std::string(T)> format_;
  std::size_t count_ = 0;
};

inline FileHandle text_file(std::string name, bool appends) {
  return FileHandle(std::move(name), appends ? Effect::Kind::append : Effect::Kind::create);
}

}  // namespace detail

struct LoggerOptions {
  Severity severity = Severity::informational;
  /// Empty for standard error.
  std::string file = {};
  std::size_t facility = 19;
  bool append = false;
};

template <class T = std::string, class W = detail::Typed>
class Logger : public detail::Scribe<T, W> {
 public:
  explicit Logger(const LoggerOptions& options = {})
      : detail::Scribe<T, W>(
            detail::text_file(options.file, options.append),
            [priority = static_cast<unsigned>(8 * options.facility) +
                        static_cast<unsigned>(options.severity)](const T& item, Context& context) {
              return detail::syslog_line(priority, context, detail::text_of(item));
            }) {
    detail::require(options.facility <= 23, "a facility is a number from 0 to 23");
  }
};

template <class T = std::string, class W = detail::Typed>
class FileWriter : public detail::Scribe<T, W> {
 public:
  explicit FileWriter(const std::string& file, bool append = false, bool newline = true)
      : detail::Scribe<T, W>(detail::text_file(file, append), [newline](const T& item) {
          return detail::text_of(item) + (newline ? "\n" : "");
        }) {
    detail::require(!file.empty(), "the file needs a name");
  }
};

template <class W = detail::Typed>
class FileReader {
 public:
  struct Ports {
    detail::In<std::string, W> filename{"filename"};
    detail::Out<std::string, W> contents{"contents"};
  };

  explicit FileReader(bool is_binary = false) : is_binary_(is_binary) {}

  Time time_advance() const { return detail::until_sent(contents_); }
  void output(Ports& ports) const { contents_.send_on(ports.contents); }
  void internal() { contents_.clear(); }
  void external(const Ports& ports) {
    for (const std::string& name : ports.filename)
      contents_.add(detail::read_file(name, is_binary_));
  }

  void show(StateFields& fields) const { fields.add("sending", contents_.size()); }
  auto fields() { return std::tie(contents_); }

 private:
  bool is_binary_;
  detail::Outbox<std::string> contents_;
};

template <class T, class W = detail::Typed>
class Listener : public detail::Sampler<T> {
 public:
  struct Ports {
    detail::In<Time, W> dt{"dt"};
    detail::Out<T, W> listen{"listen"};
  };

  /// `poll` gives a T, or an empty optional if there is nothing to send.
  explicit Listener(typename detail::Sampler<T>::Source poll, const Schedule& schedule = {})
      : detail::Sampler<T>(std::move(poll), schedule) {}

  void output(Ports& ports) const {
    if (this->sample_) ports.listen.send(*this->sample_);
  }
};

/// A tone, or part of a recording.
struct Cue {
  double frequency = 440;
  /// In seconds. A recording that ends sooner is not drawn out.
  double duration = 0.2;
  double volume = 0.5;
  /// A WAV file to play in place of the tone, and the second at which to begin.
  std::string recording = {};
  double from = 0;
};

namespace detail {
/// The bytes of an effect that plays the cue at this second of the file.
std::string cue_bytes(double second, const Cue& cue);
}  // namespace detail

template <class T, class W = detail::Typed>
class Sound : public detail::Scribe<T, W> {
 public:
  /// `cue` gives a Cue, or an empty optional for silence. One second of the file stands for
  /// `speed` simulated seconds.
  explicit Sound(const std::string& file, Function<std::optional<Cue>(T)> cue = Cue(),
                 double speed = 1)
      : detail::Scribe<T, W>(detail::FileHandle(file, detail::Effect::Kind::sound),
                             [cue = std::move(cue), speed](const T& item, Context& context) {
                               const std::optional<Cue> chosen = cue(item, context);
                               if (!chosen) return std::string();
                               return detail::cue_bytes(context.now().to_double() / speed, *chosen);
                             }) {
    detail::require(!file.empty(), "the file needs a name");
    detail::require(speed > 0, "the speed must be positive");
  }
};

}  // namespace exadevs::blocks
