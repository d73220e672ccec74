#pragma once

#include <exadevs/core/detail/ids.hpp>
#include <exadevs/time/time.hpp>

#include <concepts>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

namespace exadevs {

namespace detail {
class Reporter;
}

/// One figure of a run's results.
struct Result {
  using Figure = std::variant<std::int64_t, double, Time, std::string>;

  /// The path of the atomic model that set it; empty for a figure of the whole model.
  std::string model;
  std::string name;
  Figure figure;
};

/// Collects what the atomic models' `report` functions say at the end of a run.
/// Only exact operations combine figures, so the outcome does not depend on the partition.
class Results {
 public:
  /// Adds to a total over all atomic models.
  template <std::integral Count>
  void add(std::string_view name, Count count) {
    if (!std::in_range<std::int64_t>(+count)) refuse_overflow(name);
    combine(name, Rule::sum, static_cast<std::int64_t>(count));
  }
  void add(std::string_view name, const Time& time) { combine(name, Rule::sum, time); }
  /// Keeps the least, or the greatest, of the figures that atomic models give for this name.
  void least(std::string_view name, const Result::Figure& figure) {
    combine(name, Rule::least, figure);
  }
  void greatest(std::string_view name, const Result::Figure& figure) {
    combine(name, Rule::greatest, figure);
  }
  /// Sets a figure of this atomic model alone.
  void set(std::string_view name, Result::Figure figure);

  /// The stretch of time that statistics cover: from the end of the warm-up to that of the run.
  /// A run that ends during its warm-up has an empty one.
  const Time& start() const { return start_; }
  const Time& end() const { return end_; }

 private:
  friend class detail::Reporter;

  enum class Rule : std::uint8_t { sum, least, greatest, own };
  struct Entry {
    /// Who first named it, and after how many other calls, which gives the order of the results.
    detail::AtomicId reporter;
    detail::Index position;
    Rule rule;
    std::string name;
    Result::Figure figure;
  };

  [[noreturn]] static void refuse_overflow(std::string_view name);
  static void add_to(Result::Figure& total, const Result::Figure& figure, std::string_view name);
  void combine(std::string_view name, Rule rule, const Result::Figure& figure);

  Time start_;
  Time end_;
  std::vector<Entry> shared_;
  std::map<std::string, std::size_t, std::less<>> shared_by_name_;
  /// The entries that the previous atomic's calls went to; the next one's mostly do too.
  std::vector<std::size_t> recent_;
  std::vector<Entry> own_;
  detail::AtomicId reporter_ = 0;
  detail::Index position_ = 0;
};

}  // namespace exadevs
