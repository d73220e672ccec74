#include <exadevs/blocks/detail/effect.hpp>
#include <exadevs/core/detail/bytes.hpp>
#include <exadevs/text/detail/csv.hpp>
#include <exadevs/text/detail/printable.hpp>
#include <exadevs/text/detail/read.hpp>
#include <exadevs/text/error.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <ctime>
#include <fstream>

namespace exadevs::blocks::detail {
namespace {

constexpr std::string_view effect_mark = "block effect 1:";

/// Simulated time 0 is the start of 1970, so that a log is the same on every run.
std::string syslog_timestamp(const Time& time) {
  constexpr std::int64_t start_of_year_10000 = 253'402'300'800;
  if (time >= start_of_year_10000) return "-";
  const std::int64_t microseconds = (time * 1'000'000).floor().to_integer().value();
  const std::time_t seconds = microseconds / 1'000'000;
  std::tm date{};
  gmtime_r(&seconds, &date);
  return fmt::format("{}-{:02}-{:02}T{:02}:{:02}:{:02}.{:06}Z", date.tm_year + 1900,
                     date.tm_mon + 1, date.tm_mday, date.tm_hour, date.tm_min, date.tm_sec,
                     microseconds % 1'000'000);
}

std::string on_one_line(const std::string& text, std::string_view escaped) {
  std::string line;
  for (const char c : text::printable(text)) {
    if (c == '\n' || c == '\r' || escaped.find(c) != std::string_view::npos) line += '\\';
    line += c == '\n' ? 'n' : c == '\r' ? 'r' : c;
  }
  return line;
}

}  // namespace

std::string Effect::note() const {
  exadevs::detail::Writer out;
  out.put(kind);
  out.put_text(file);
  return std::string(effect_mark).append(out.view()).append(bytes);
}

std::optional<Effect> Effect::from(std::string_view note) {
  if (!note.starts_with(effect_mark)) return std::nullopt;
  exadevs::detail::Reader in(note.substr(effect_mark.size()));
  return Effect{in.get<Kind>(), std::string(in.get_text()), std::string(in.rest())};
}

void FileHandle::open(Context& context, std::string_view heading) {
  if (!std::exchange(is_open_, true))
    context.note(Effect{opening_, name_, std::string(heading)}.note());
}

void FileHandle::write(Context& context, std::string bytes) {
  open(context);
  const auto kind = opening_ == Effect::Kind::sound ? opening_ : Effect::Kind::write;
  context.note(Effect{kind, name_, std::move(bytes)}.note());
}

std::string csv_row(const Time& time, const std::string& value) {
  return time.to_string() + ',' + text::csv_field(value) + '\n';
}

std::string syslog_line(unsigned priority, const Context& context, const std::string& message) {
  const std::string text = on_one_line(message, "");
  const bool is_ascii = std::ranges::all_of(text, [](unsigned char c) { return c < 0x80; });
  // 32473 is the enterprise number that is set aside for examples.
  return fmt::format("<{}>1 {} - exadevs - - [sim@32473 time=\"{}\" model=\"{}\"] {}{}\n", priority,
                     syslog_timestamp(context.now()), context.now().to_string(),
                     on_one_line(context.path(), "\"\\]"), is_ascii ? "" : "\xEF\xBB\xBF", text);
}

std::string read_file(const std::string& name, bool is_binary) {
  // A pipe or a device could keep the run waiting for ever.
  if (std::error_code ignored; !std::filesystem::is_regular_file(name, ignored))
    throw InputError({name}, "there is no such regular file.");
  if (!is_binary) return text::read_text(name);
  const std::uintmax_t size = std::filesystem::file_size(name);
  if (size > text::default_size_limit) throw InputError({name}, "it is larger than 256 MiB.");
  std::string bytes(size, '\0');
  if (!std::ifstream(name, std::ios::binary).read(bytes.data(), static_cast<std::streamsize>(size)))
    throw InputError({name}, "it cannot be read.");
  return bytes;
}

}  // namespace exadevs::blocks::detail
