#pragma once

#include <exadevs/text/detail/suggest.hpp>
#include <exadevs/text/error.hpp>
#include <exadevs/time/time.hpp>

#include <CLI/CLI.hpp>
#include <fmt/core.h>

#include <algorithm>
#include <charconv>

// CLI11 is slow to compile, so the files that include this one are in one batch.
namespace exadevs::detail {

template <class Integer>
Integer read_integer(const std::string& option, const std::string& text, Integer least) {
  Integer value{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || value < least) {
    throw InputError(fmt::format("{}: '{}' is not a whole number from {} to {}", option, text,
                                 least, std::numeric_limits<Integer>::max()));
  }
  return value;
}

inline Time read_time(const std::string& option, const std::string& text) {
  try {
    Time time = Time::parse(text);
    if (time.is_negative())
      throw InputError(fmt::format("{}: '{}' is before the start, which is time 0", option, text));
    return time;
  } catch (const TimeError& error) {
    throw InputError(fmt::format("{}: {}", option, error.what()));
  }
}

/// The position of `text` among the names.
inline std::size_t read_choice(const std::string& option, const std::string& text,
                               const std::vector<std::string>& names) {
  const auto found = std::find(names.begin(), names.end(), text);
  if (found != names.end()) return static_cast<std::size_t>(found - names.begin());
  throw InputError(
      fmt::format("{}: '{}' is unknown.{}", option, text, text::suggestion(text, names)));
}

/// Notes the words that a shell is to complete. CLI11 has no place for them but the name of a
/// validator, which here checks nothing.
inline void offer(CLI::Option& option, const std::vector<std::string>& choices) {
  std::string words;
  for (const std::string& choice : choices) words += choice + ' ';
  option.check(CLI::Validator().name(words));
}

/// Those words, with spaces between them.
inline std::string offered(CLI::Option& option) {
  offer(option, {});
  return option.get_validator(0)->get_name();
}

/// Adds options under one heading of the help.
class OptionGroup {
 public:
  OptionGroup(CLI::App& command, std::string heading)
      : command_(command), heading_(std::move(heading)) {}

  CLI::Option& value(const std::string& name, const std::string& kind, const std::string& help,
                     const std::function<void(const std::string&)>& take) {
    return *command_.add_option_function<std::string>(name, take, help)
                ->type_name(kind)
                ->group(heading_);
  }
  /// `take` is given the position among the choices.
  void choice(const std::string& name, const std::string& kind, const std::string& help,
              const std::vector<std::string>& choices,
              const std::function<void(std::size_t)>& take) {
    const auto read = [=](const std::string& text) { take(read_choice(name, text, choices)); };
    offer(value(name, kind, help, read), choices);
  }
  /// The choices are for completion; the text is checked where it is used.
  void text(const std::string& name, const std::string& kind, const std::string& help,
            std::string& target, const std::vector<std::string>& choices = {}) {
    offer(value(name, kind, help, [&target](const std::string& text) { target = text; }), choices);
  }
  void texts(const std::string& name, const std::string& kind, const std::string& help,
             std::vector<std::string>& target) {
    command_.add_option(name, target, help)
        ->allow_extra_args(false)
        ->type_name(kind)
        ->group(heading_);
  }
  template <class Integer, class Target>
  void integer(const std::string& name, const std::string& help, Integer least, Target& target) {
    value(name, "NUMBER", help, [name, least, &target](const std::string& text) {
      target = read_integer<Integer>(name, text, least);
    });
  }
  void flag(const std::string& name, const std::string& help, bool& target) {
    command_.add_flag(name, target, help)->group(heading_);
  }

 private:
  CLI::App& command_;
  std::string heading_;
};

}  // namespace exadevs::detail
