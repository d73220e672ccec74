#include "support/outcome.hpp"

#include <algorithm>
#include <array>
#include <sstream>

namespace exadevs::test {
namespace {

std::string text_of(const Message& message) {
  return std::string(message.port) + '=' + message.value.text() + '@' + message.sender.path();
}

std::string difference(const std::string& part, const Outcome::Lines& a, const Outcome::Lines& b) {
  const auto [x, y] = std::mismatch(a.begin(), a.end(), b.begin(), b.end());
  if (x == a.end() && y == b.end()) return "";
  return part + ", line " + std::to_string(x - a.begin()) +
         "\n  expected: " + (x == a.end() ? "nothing" : *x) +
         "\n  actual:   " + (y == b.end() ? "nothing" : *y) + '\n';
}

}  // namespace

void Outcome::take(const std::vector<Result>& figures) {
  for (const Result& result : figures) {
    std::ostringstream line;
    line << result.model << ' ' << result.name << '=';
    std::visit([&line](const auto& figure) { line << figure; }, result.figure);
    results.push_back(line.str());
  }
}

void Outcome::take(const Summary& summary) {
  take(summary.results);
  const bool halted = summary.stopped_by == Summary::Stop::halt;
  end = halted ? "halt" : summary.stopped_by == Summary::Stop::until ? "until" : "passive";
  end += " at " + summary.end_time.to_string() + (halted ? ": " + summary.halt_reason : "");
  halted_by = summary.halted_by;
}

std::string difference(const Outcome& expected, const Outcome& actual) {
  return difference("log", expected.log, actual.log) +
         difference("outputs", expected.outputs, actual.outputs) +
         difference("results", expected.results, actual.results) +
         difference("end", {expected.end, expected.halted_by}, {actual.end, actual.halted_by});
}

void Logger::format(const Transition& transition, std::string& record) {
  if (!watches_) return;
  constexpr std::array kinds{" internal", " external", " confluent"};
  record = transition.time.to_string() + '#' + std::to_string(transition.step) + ' ' +
           transition.model.path() + kinds.at(static_cast<std::size_t>(transition.kind));
  for (const Message& message : transition.outputs) record += " !" + text_of(message);
  for (const Message& message : transition.inputs) record += " ?" + text_of(message);
  record += " -> " + transition.state.text();
}

void Logger::format(const TopOutput& output, std::string& record) {
  record = output.time.to_string() + '#' + std::to_string(output.step) + " => " +
           text_of(output.message);
}

void Logger::write(const Time& /*time*/, std::string_view record) {
  if (watches_) outcome_.log.emplace_back(record);
  if (record.find(" => ") != std::string_view::npos) outcome_.outputs.emplace_back(record);
}

}  // namespace exadevs::test
