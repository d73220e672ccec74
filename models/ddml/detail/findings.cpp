#include <exadevs/ddml/detail/findings.hpp>
#include <exadevs/ddml/detail/limits.hpp>

namespace exadevs::ddml {

using Severity = Diagnostic::Severity;

void Findings::add(Severity severity, const text::Place& place, const std::string& message) {
  found_.emplace(place.file, place.line, place.column, severity, message);
}

void Findings::error(const Fault& fault) {
  if (++errors_ <= limits::findings) return add(Severity::error, fault.place(), fault.cause());
  add(Severity::error, fault.place(), "there are too many errors to go on. Mend the others first.");
  throw Enough();
}

void Findings::warn(const Position& where, const std::string& message) {
  // Finding the line takes as long as the file is.
  if (warnings_ <= limits::findings) warn(where.place(), message);
}

void Findings::warn(const text::Place& place, const std::string& message) {
  if (warnings_ > limits::findings) return;
  const std::size_t before = found_.size();
  add(Severity::warning, place,
      warnings_ < limits::findings ? message : "there are more warnings. Mend the others first.");
  warnings_ += found_.size() - before;
}

std::vector<Diagnostic> Findings::sorted() const {
  std::vector<Diagnostic> list;
  list.reserve(found_.size());
  for (const auto& [file, line, column, severity, message] : found_)
    list.push_back({severity, {file, line, column}, message});
  return list;
}

void Findings::throw_errors() const {
  std::string lines;
  for (const Diagnostic& found : sorted()) {
    if (found.is_error())
      lines.append(lines.empty() ? "" : "\n").append(InputError(found.place, found.message).what());
  }
  if (!lines.empty()) throw InputError(lines);
}

}  // namespace exadevs::ddml
