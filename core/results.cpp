#include <exadevs/core/detail/codec.hpp>
#include <exadevs/core/detail/flat_model.hpp>
#include <exadevs/core/detail/reporter.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace exadevs {
namespace {

/// A total order, so that NaN and the two zeros do not make the outcome depend on who came first.
bool precedes(const Result::Figure& a, const Result::Figure& b) {
  const auto* real = std::get_if<double>(&a);
  return real != nullptr ? std::is_lt(std::strong_order(*real, std::get<double>(b))) : a < b;
}

}  // namespace

void Results::refuse_overflow(std::string_view name) {
  throw std::overflow_error(fmt::format("the result '{}' does not fit 64 bits", name));
}

void Results::add_to(Result::Figure& total, const Result::Figure& figure, std::string_view name) {
  if (auto* count = std::get_if<std::int64_t>(&total)) {
    if (__builtin_add_overflow(*count, std::get<std::int64_t>(figure), count))
      refuse_overflow(name);
  } else {
    std::get<Time>(total) += std::get<Time>(figure);
  }
}

void Results::set(std::string_view name, Result::Figure figure) {
  own_.push_back({reporter_, position_++, Rule::own, std::string(name), std::move(figure)});
}

void Results::combine(std::string_view name, Rule rule, const Result::Figure& figure) {
  const detail::Index position = position_++;
  if (position >= recent_.size()) recent_.resize(position + 1);
  std::size_t& at = recent_[position];
  if (at >= shared_.size() || shared_[at].name != name) {
    at = shared_by_name_.try_emplace(std::string(name), shared_.size()).first->second;
    if (at == shared_.size())
      return shared_.push_back({reporter_, position, rule, std::string(name), figure});
  }
  Entry& entry = shared_[at];
  if (entry.rule != rule || entry.figure.index() != figure.index()) {
    throw std::invalid_argument(
        fmt::format("the result '{}' is reported in two different ways", name));
  }
  if (reporter_ < entry.reporter)
    std::tie(entry.reporter, entry.position) = std::tie(reporter_, position);
  if (rule == Rule::sum) {
    add_to(entry.figure, figure, name);
  } else if (rule == Rule::least ? precedes(figure, entry.figure)
                                 : precedes(entry.figure, figure)) {
    entry.figure = figure;
  }
}

namespace detail {

void Reporter::save(Writer& out, const Results& results) {
  encode(out, results.shared_);
  encode(out, results.own_);
}

void Reporter::merge(Reader& in, Results& results) {
  for (const Results::Entry& entry : decoded<std::vector<Results::Entry>>(in)) {
    results.reporter_ = entry.reporter;
    results.position_ = entry.position;
    results.combine(entry.name, entry.rule, entry.figure);
  }
  for (Results::Entry& entry : decoded<std::vector<Results::Entry>>(in))
    results.own_.push_back(std::move(entry));
}

std::vector<Result> Reporter::list(const Results& results, const FlatModel& model) {
  std::vector<Result> list;
  for (std::vector<Results::Entry> entries : {results.shared_, results.own_}) {
    std::sort(entries.begin(), entries.end(), [](const auto& a, const auto& b) {
      return std::tie(a.reporter, a.position) < std::tie(b.reporter, b.position);
    });
    for (Results::Entry& entry : entries) {
      list.push_back({entry.rule == Results::Rule::own ? model.path(entry.reporter) : "",
                      std::move(entry.name), std::move(entry.figure)});
    }
  }
  return list;
}

}  // namespace detail
}  // namespace exadevs
