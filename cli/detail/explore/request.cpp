#include <exadevs/cli/detail/explore/request.hpp>
#include <exadevs/text/error.hpp>

#include <boost/algorithm/string.hpp>
#include <fmt/core.h>

namespace exadevs::detail {

Question read_question(const std::string& text) {
  const auto refuse = [&text](const std::string& cause) {
    throw InputError(fmt::format(
        "--ask '{}': {}. Ask as in 'light at 14', 'sign=walk before 10' or 'when sign=walk'.", text,
        cause));
  };
  const std::string words = boost::trim_copy(text);
  const std::string lower = boost::to_lower_copy(words);
  Question question{Question::Kind::when, {}};
  if (lower.starts_with("when ")) {
    question.subject = words.substr(words.find(' '));
  } else {
    // The last of the two, as a value may hold either.
    const std::size_t at = lower.rfind(" at ");
    const std::size_t before = lower.rfind(" before ");
    if (at == lower.npos && before == lower.npos) refuse("this is not a question");
    const bool is_state = before == lower.npos || (at != lower.npos && at > before);
    const std::size_t end = is_state ? at : before;
    question.kind = is_state ? Question::Kind::state : Question::Kind::before;
    question.subject = words.substr(0, end);
    try {
      question.time = Time::parse(words.substr(words.find(' ', end + 1)));
    } catch (const TimeError& error) {
      refuse(error.what());
    }
    if (question.time.is_negative()) refuse("the time is before the start, which is time 0");
  }
  if (const std::size_t equals = question.subject.find('='); equals != text.npos) {
    if (question.kind == Question::Kind::state)
      refuse("'at' takes a model or a port, and no value");
    question.value = boost::trim_copy(question.subject.substr(equals + 1));
    question.subject.resize(equals);
  }
  boost::trim(question.subject);
  return question;
}

std::uint64_t read_bytes(const std::string& option, const std::string& text) {
  constexpr std::string_view prefixes = "KMGT";
  const std::size_t digits = std::min(text.find_first_not_of("0123456789."), text.size());
  std::string unit = boost::to_upper_copy(boost::trim_copy(text.substr(digits)));
  if (unit.ends_with('B')) unit.resize(unit.size() - (unit.ends_with("IB") ? 2 : 1));
  try {
    if (unit.size() == 1 && prefixes.find(unit[0]) != prefixes.npos) {
      const std::int64_t factor = std::int64_t{1} << (10 * (prefixes.find(unit[0]) + 1));
      const auto bytes = (Time::parse(text.substr(0, digits)) * factor).floor().to_integer();
      if (bytes > 0) return *bytes;
    }
  } catch (const TimeError&) {  // NOLINT(bugprone-empty-catch): refused below.
  }
  throw InputError(fmt::format("{}: '{}' is not a size such as 512M or 4G", option, text));
}

}  // namespace exadevs::detail
