#include "transcript.hpp"

namespace exadevs::compat {
namespace {

/// A FILE whose text goes at once to the buffer.
std::FILE* file_into(std::streambuf& buffer) {
  cookie_io_functions_t functions{};
  functions.write = [](void* cookie, const char* text, std::size_t size) -> ssize_t {
    return static_cast<std::streambuf*>(cookie)->sputn(text, static_cast<std::streamsize>(size));
  };
  std::FILE* const file = fopencookie(&buffer, "w", functions);
  if (file == nullptr) throw std::bad_alloc();
  std::setvbuf(file, nullptr, _IONBF, 0);
  return file;
}

std::string_view take_text(std::string_view& in) {
  const std::size_t size = Bytes<std::size_t>::take(in);
  return std::exchange(in, in.substr(size)).substr(0, size);
}

}  // namespace

Transcript::Format Transcript::Format::of_cout() {
  return {std::cout.flags(), static_cast<int>(std::cout.precision()), std::cout.fill()};
}

void Transcript::Format::apply() const {
  std::cout.flags(flags);
  std::cout.precision(precision);
  std::cout.fill(static_cast<char>(fill));
}

Transcript::Transcript(const Cast& cast, const Clock& clock, const detail::FlatModel& model,
                       detail::Transport& transport, cadmium::Logger* logger)
    : cast_(cast),
      clock_(clock),
      model_(model),
      logger_(logger),
      journal_(transport, {this}),
      other_buffer_(this),
      other_stdout_(file_into(*this)),
      other_format_(Format::of_cout()),
      own_stdout_(other_stdout_, std::fclose) {}

void Transcript::enter() {
  other_buffer_ = std::cout.rdbuf(other_buffer_);
  std::swap(stdout, other_stdout_);
  noted_format_ = std::exchange(other_format_, Format::of_cout());
  noted_format_.apply();
}

void Transcript::leave(const detail::Stamp<Time>& stamp, AtomicId id) {
  add_format();
  other_buffer_ = std::cout.rdbuf(other_buffer_);
  std::swap(stdout, other_stdout_);
  std::exchange(other_format_, Format::of_cout()).apply();
  if (record_.empty()) return;
  std::string bytes;
  put_bytes(bytes, stamp.beat);
  put_bytes(bytes, id);
  // The journal orders by steps. Given beats, it puts what output functions print first.
  journal_.add(Note{stamp.time, stamp.beat, {model_, id}, bytes + record_});
  record_.clear();
}

void Transcript::add(Kind kind, std::string_view text) {
  put_bytes(record_, kind);
  put_bytes(record_, text.size());
  record_ += text;
}

void Transcript::add_format() {
  if (Format::of_cout() == noted_format_) return;
  noted_format_ = Format::of_cout();
  std::string bytes;
  put_bytes(bytes, noted_format_);
  add(Kind::format, bytes);
}

void Transcript::logOutput(double /*time*/, long /*id*/, const std::string& /*model*/,
                           const std::string& port, const std::string& data) {
  add_format();
  add(Kind::output, port);
  add(Kind::output, data);
}

void Transcript::logState(double /*time*/, long /*id*/, const std::string& /*model*/,
                          const std::string& data) {
  add_format();
  add(Kind::state, data);
}

std::streamsize Transcript::xsputn(const char* text, std::streamsize size) {
  add(Kind::print, {text, static_cast<std::size_t>(size)});
  return size;
}

int Transcript::overflow(int letter) {
  if (letter != EOF) add(Kind::print, std::string(1, static_cast<char>(letter)));
  return 0;
}

void Transcript::write(const Time& time, std::string_view record) {
  const detail::Beat beat = Bytes<detail::Beat>::take(record);
  const AtomicId id = Bytes<AtomicId>::take(record);
  if (failure_ && *failure_ < detail::Failure<Time>{{time, beat}, id, {}}) return;
  if (const detail::Stamp<Time> step{time, beat / 2}; step != step_) {
    step_ = step;
    shown_time_ = clock_.shown(time);
    if (logger_ != nullptr) {
      Access::flush(*logger_);
      logger_->logTime(shown_time_);
    }
  }
  const Actor& actor = cast_.actors[id];
  while (!record.empty()) {
    const Kind kind = Bytes<Kind>::take(record);
    std::string_view text = take_text(record);
    if (kind == Kind::print) {
      std::cout.write(text.data(), static_cast<std::streamsize>(text.size()));
    } else if (kind == Kind::format) {
      Bytes<Format>::take(text).apply();
    } else if (kind == Kind::state) {
      logger_->logState(shown_time_, actor.log_id, actor.model->getId(), std::string(text));
    } else {
      record.remove_prefix(sizeof(Kind));
      logger_->logOutput(shown_time_, actor.log_id, actor.model->getId(), std::string(text),
                         std::string(take_text(record)));
    }
  }
}

void Transcript::finish(const std::optional<detail::Failure<Time>>& failure) {
  failure_ = failure;
  journal_.release_before(detail::Stamp<Time>::never());
  if (logger_ != nullptr) Access::flush(*logger_);
  std::cout.flush();
}

}  // namespace exadevs::compat
