#include <exadevs/core/catalog.hpp>
#include <exadevs/core/detail/parse.hpp>
#include <exadevs/text/detail/suggest.hpp>
#include <exadevs/text/error.hpp>

#include <boost/algorithm/string/predicate.hpp>
#include <fmt/core.h>

#include <set>

namespace exadevs {
namespace {

template <class Number>
std::string bounds(Number least, Number most) {
  const bool has_least = least != std::numeric_limits<Number>::lowest();
  if (most == std::numeric_limits<Number>::max())
    return has_least ? fmt::format(" of at least {}", least) : "";
  return has_least ? fmt::format(" from {} to {}", least, most)
                   : fmt::format(" of at most {}", most);
}

}  // namespace

Arguments::Arguments(const std::vector<Parameter>& parameters,
                     const std::vector<std::string>& assignments) {
  std::vector<std::string> names;
  for (const Parameter& parameter : parameters) {
    names.push_back(parameter.name);
    values_[parameter.name].text = parameter.default_value;
  }
  std::set<std::string> given;
  for (const std::string& assignment : assignments) {
    const std::size_t equals = assignment.find('=');
    const std::string name = assignment.substr(0, equals);
    if (equals == std::string::npos)
      throw InputError(fmt::format("expected NAME=VALUE, but got '{}'", assignment));
    if (!values_.contains(name)) {
      throw InputError(
          fmt::format("unknown parameter '{}'.{}", name,
                      names.empty() ? " This model has none." : text::suggestion(name, names)));
    }
    if (!given.insert(name).second)
      throw InputError(fmt::format("the parameter '{}' is given twice", name));
    values_[name].text = assignment.substr(equals + 1);
  }
}

const InputText& Arguments::input(const std::string& name) const {
  const auto found = values_.find(name);
  if (found == values_.end())
    throw std::logic_error(
        fmt::format("the model reads the parameter '{}', which it does not declare", name));
  return found->second;
}

void Arguments::refuse(const std::string& name, const std::string& reason) const {
  throw InputError(fmt::format("bad parameter {}={}: {}", name, text(name), reason));
}

Time Arguments::number(const std::string& name, const std::string& expected) const {
  if (text(name).find_first_not_of("0123456789+-./eE ") != std::string::npos)
    refuse(name, expected);
  try {
    return Time::parse(text(name));
  } catch (const TimeError&) {
    refuse(name, expected);
  }
}

std::int64_t Arguments::integer(const std::string& name, std::int64_t least,
                                std::int64_t most) const {
  const std::string expected = "expected a whole number" + bounds(least, most);
  const auto& uncertain = input(name).uncertain;
  const std::optional<std::int64_t> value =
      (uncertain ? uncertain(Numbers::whole) : number(name, expected)).to_integer();
  if (!value || *value < least || *value > most) refuse(name, expected);
  return *value;
}

double Arguments::real(const std::string& name, double least, double most) const {
  const std::string expected = "expected a number" + bounds(least, most);
  if (input(name).uncertain)
    refuse(name, "the model keeps it as a double, which cannot be uncertain");
  const double value = number(name, expected).to_double();
  if (value < least || value > most) refuse(name, expected);
  return value;
}

Time Arguments::time(const std::string& name) const {
  try {
    Time value = detail::parse<Time>(input(name));
    if (value.is_negative() || value.is_infinite())
      refuse(name, "expected a finite time that is not negative");
    return value;
  } catch (const TimeError& error) {
    refuse(name, error.what());
  }
}

std::size_t Arguments::choice(const std::string& name,
                              const std::vector<std::string>& choices) const {
  for (std::size_t at = 0; at < choices.size(); ++at) {
    if (boost::iequals(choices[at], text(name))) return at;
  }
  refuse(name, "no such choice." + text::suggestion(text(name), choices));
}

}  // namespace exadevs
