#pragma once

#include <exadevs/core/context.hpp>
#include <exadevs/core/detail/print.hpp>

#include <optional>
#include <string>
#include <string_view>

// Blocks write no files themselves. They hand notes to the run, which keeps them in one order on
// any number of ranks, and across checkpoints.
namespace exadevs::blocks::detail {

struct Effect {
  enum class Kind : std::uint8_t { create, append, write, sound };

  Kind kind;
  /// Empty for standard error.
  std::string file;
  std::string bytes;

  std::string note() const;
  /// Empty for a note that is not a block's.
  static std::optional<Effect> from(std::string_view note);
};

/// A block's side of a file. It is opened at time 0, so that an earlier run's never stays behind.
class FileHandle {
 public:
  explicit FileHandle(std::string name, Effect::Kind opening = Effect::Kind::create)
      : name_(std::move(name)), opening_(opening), is_open_(name_.empty()) {}

  bool exists() const { return !name_.empty(); }
  Time time_advance() const { return is_open_ ? Time::infinity() : Time(); }
  void open(Context& context, std::string_view heading = {});
  void write(Context& context, std::string bytes);

  auto fields() { return std::tie(is_open_); }

 private:
  std::string name_;
  Effect::Kind opening_;
  bool is_open_;
};

template <class T>
std::string text_of(const T& value) {
  std::string text;
  exadevs::detail::print(text, value);
  return text;
}

std::string csv_row(const Time& time, const std::string& value);
/// A line of RFC 5424.
std::string syslog_line(unsigned priority, const Context& context, const std::string& message);
/// Throws for anything but a regular file. A text is decoded as users' files are.
std::string read_file(const std::string& name, bool is_binary);

}  // namespace exadevs::blocks::detail
