#include <exadevs/ddml/detail/domain.hpp>
#include <exadevs/text/detail/suggest.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace exadevs::ddml {
namespace {

constexpr std::pair<std::string_view, Kinds> named_domains[] = {
    {"integer", kind::integer}, {"number", kind::exact}, {"real", kind::real},
    {"boolean", kind::boolean}, {"text", kind::text},    {"list", kind::list},
    {"any", kind::any}};

}  // namespace

std::optional<Domain> Domain::named(std::string_view name) {
  for (const auto& [known, kinds] : named_domains) {
    if (known == name) return Domain{kinds};
  }
  return std::nullopt;
}

std::vector<std::string> Domain::names() {
  std::vector<std::string> names;
  for (const auto& domain : named_domains) names.emplace_back(domain.first);
  return names;
}

bool Domain::contains(const Value& value) const {
  return value.is(accepted()) &&
         (values.empty() || std::find(values.begin(), values.end(), value) != values.end());
}

bool Domain::includes(const Domain& other) const {
  if (other.values.empty()) return values.empty() && (other.kinds & ~accepted()) == 0;
  return std::ranges::all_of(other.values, [this](const Value& value) { return contains(value); });
}

bool Domain::takes_some_of(const Domain& other) const {
  if (other.values.empty()) return (other.kinds & accepted()) != 0;
  return std::ranges::any_of(other.values, [this](const Value& value) { return contains(value); });
}

Value Domain::admit(const Value& value, const std::string& what) const {
  if (!contains(value)) throw ValueError(refusal(value, what));
  return converts() ? value.to_real() : value;
}

std::string Domain::refusal(const Value& value, const std::string& what) const {
  std::string advice = " Change the value, or widen the domain.";
  if (value.is(kind::real) && (kinds & kind::exact) != 0) {
    advice = " round(x) and round(x, step) make exact numbers of reals.";
  } else if (value.text() != nullptr) {
    std::vector<std::string> texts;
    for (const Value& allowed : values) texts.push_back(allowed.to_string());
    if (const auto meant = text::closest(*value.text(), texts))
      advice = fmt::format(" Did you mean {}?", quote(*meant));
  }
  return fmt::format("{} is outside the domain of {}, which is {}.{}", value.quoted(), what,
                     to_string(), advice);
}

std::string Domain::to_string() const {
  if (values.empty()) {
    for (const auto& [name, named_kinds] : named_domains) {
      if (named_kinds == kinds) return std::string(name);
    }
  }
  constexpr std::size_t most = 12;
  std::string listed;
  for (std::size_t i = 0; i < std::min(values.size(), most); ++i)
    listed.append(i == 0 ? "" : ", ").append(values[i].quoted());
  return '[' + listed + (values.size() > most ? ", ...]" : "]");
}

}  // namespace exadevs::ddml
