#include <exadevs/text/detail/read.hpp>

#include "detail/access.hpp"

#include <cadmium/detail/csv_logger.hpp>
#include <cadmium/lib/iestream.hpp>

#include <array>
#include <cerrno>
#include <charconv>

namespace exadevs::compat {
namespace {

thread_local std::unique_ptr<std::stringstream> spare_stream;

/// As a stream prints it by default.
std::string six_digits(double number) {
  std::array<char, 32> text{};
  return {text.data(),
          std::to_chars(text.begin(), text.end(), number, std::chars_format::general, 6).ptr};
}

}  // namespace

Text::Text()
    : stream_(spare_stream ? std::move(spare_stream) : std::make_unique<std::stringstream>()) {}

Text::~Text() {
  if (stream_->getloc() != std::locale()) return;
  stream_->str({});
  stream_->clear();
  stream_->flags(std::ios::dec | std::ios::skipws);
  stream_->precision(6);
  stream_->width(0);
  stream_->fill(' ');
  spare_stream = std::move(stream_);
}

void warn(const std::string& text) { std::fprintf(stderr, "exadevs: %s\n", text.c_str()); }

CsvLogger::CsvLogger(std::string path, std::string separator, bool names_separator)
    : path_(std::move(path)), separator_(std::move(separator)), names_separator_(names_separator) {}

void CsvLogger::start() {
  std::FILE* const file = std::fopen(path_.c_str(), "w");
  if (file == nullptr) return give_up_file();
  file_.reset(file, std::fclose);
  row_ = names_separator_ ? "sep=" + separator_ + '\n' : "";
  for (const char* column : {"time", "model_id", "model_name", "port_name"})
    row_ += column + separator_;
  row_ += "data";
  write_row();
}

void CsvLogger::stop() {
  flush_step();
  file_.reset();
}

void CsvLogger::logOutput(double time, long id, const std::string& model, const std::string& port,
                          const std::string& data) {
  if (std::exchange(row_time_, time) != time) row_time_text_ = six_digits(time);
  row_.assign(row_time_text_).append(separator_).append(std::to_string(id));
  for (const std::string* field : {&model, &port, &data}) row_.append(separator_).append(*field);
  write_row();
}

void CsvLogger::logState(double time, long id, const std::string& model, const std::string& data) {
  CsvLogger::logOutput(time, id, model, {}, data);
}

void CsvLogger::write_row() {
  row_ += '\n';
  if (file_ && std::fwrite(row_.data(), row_.size(), 1, file_.get()) != 1) give_up_file();
}

void CsvLogger::flush_step() {
  if (file_ && std::fflush(file_.get()) != 0) give_up_file();
}

/// The run goes on, as it does in Cadmium.
void CsvLogger::give_up_file() {
  const std::string cause = std::strerror(errno);
  warn("cannot write the log '" + path_ + "': " + cause);
  file_.reset();
}

EventFile::EventFile(const char* path) : path_(path) {
  stream_ = std::make_unique<std::ifstream>(path);
  if (!*stream_) {
    const std::string cause = std::strerror(errno);
    throw cadmium::CadmiumModelException("input event file could not be opened",
                                         "'" + path_ + "': " + cause);
  }
  // No time begins with a byte of a byte-order mark. Other files keep their bytes, as logs must.
  constexpr int least_of_marks = 0xEF;
  if (stream_->peek() >= least_of_marks) {
    std::ostringstream bytes;
    bytes << stream_->rdbuf();
    decoded_ = std::make_unique<std::stringbuf>(text::decode(bytes.str(), path_));
    stream_->std::ios::rdbuf(decoded_.get());
  }
}

double EventFile::next_time() {
  if (has_ended_) return never;
  const bool had_failed = stream_->fail();
  if (stream_->good()) *stream_ >> std::ws;
  const bool is_at_end = stream_->eof();
  if (double time = 0; !is_at_end && *stream_ >> time) {
    ++events_;
    return time;
  }
  has_ended_ = true;
  if (!is_at_end) {
    warn("'" + path_ + "', event " + std::to_string(events_ + (had_failed ? 0 : 1)) +
         ": cannot read its " + (had_failed ? "value" : "time") +
         ", so the rest of the file is ignored");
  }
  return never;
}

void EventFile::warn_of_past(double time, double clock) const {
  warn("'" + path_ + "', event " + std::to_string(events_) + ": skipped, as its time " +
       six_digits(time) + " is before " + six_digits(clock));
}

}  // namespace exadevs::compat

void cadmium::Logger::logModel(double time, long id, const std::shared_ptr<AtomicInterface>& model,
                               bool was_imminent) {
  if (was_imminent) {
    for (const auto& port : model->getOutPorts()) {
      for (std::size_t at = 0; at != port->size(); ++at)
        logOutput(time, id, model->getId(), port->getId(), port->logMessage(at));
    }
  }
  logState(time, id, model->getId(), model->logState());
}
