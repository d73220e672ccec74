#pragma once

#include <exadevs/blocks/detail/effect.hpp>
#include <exadevs/blocks/detail/parts.hpp>
#include <exadevs/blocks/detail/statistics.hpp>

namespace exadevs::blocks {

template <class T, class W = detail::Typed>
class TableCollector {
 public:
  using Row = std::pair<Time, T>;
  static constexpr std::size_t reported_rows = 20;

  struct Ports {
    detail::In<T, W> input{"input"};
    detail::In<Signal, W> clear{"clear"};
  };

  /// With a file's name, it also writes each row there.
  explicit TableCollector(std::string file = {}) : file_(std::move(file)) {}

  const std::vector<Row>& rows() const { return rows_; }

  Time time_advance() const { return file_.time_advance(); }
  void internal(Context& context) { file_.open(context, "time,value\n"); }
  void external(const Ports& ports, Context& context) {
    internal(context);
    if (!ports.clear.empty()) rows_.clear();
    if (!detail::is_measuring(context)) return;
    for (const T& item : ports.input) {
      rows_.emplace_back(context.now(), item);
      if (file_.exists())
        file_.write(context, detail::csv_row(context.now(), detail::text_of(item)));
    }
  }

  void report(Results& results) const {
    detail::set_count(results, "count", rows_.size());
    if (rows_.empty()) return;
    std::string text;
    for (std::size_t i = 0; i < std::min(rows_.size(), reported_rows); ++i)
      text += (i == 0 ? "" : "; ") + rows_[i].first.to_string() + ": " +
              detail::text_of(rows_[i].second);
    results.set("rows", rows_.size() > reported_rows ? text + "; ..." : text);
  }
  void show(StateFields& fields) const { fields.add("count", rows_.size()); }
  auto fields() { return std::tie(rows_, file_); }

 private:
  std::vector<Row> rows_;
  detail::FileHandle file_;
};

namespace detail {

template <class N, class Statistic, class W>
class NumberCollector {
 public:
  struct Ports {
    In<N, W> input{"input"};
    In<Signal, W> clear{"clear"};
  };

  explicit NumberCollector(Statistic statistic) : statistic_(std::move(statistic)) {}

  void external(const Ports& ports, Context& context) {
    if (!ports.clear.empty()) {
      statistic_.clear();
      uncertain_.clear();
    }
    if (!is_measuring(context)) return;
    for (const N& number : ports.input) {
      const Time* exact = W::exact(number);
      exact != nullptr&& is_uncertain(*exact) ? uncertain_.push_back(*exact)
                                              : statistic_.add(W::real(number));
    }
  }

  void report(Results& results) const {
    Statistic all = statistic_;
    for (const Time& time : uncertain_) all.add(time.to_double());
    all.report(results);
  }
  void show(StateFields& fields) const {
    fields.add("count", statistic_.count() + uncertain_.size());
  }
  auto fields() { return std::tie(statistic_, uncertain_); }

 private:
  Statistic statistic_;
  /// In an exploration, these have no one value to count yet.
  std::vector<Time> uncertain_;
};

}  // namespace detail

/// N is an arithmetic type, or Time.
template <class N = double, class W = detail::Typed>
class Collector : public detail::NumberCollector<N, detail::Spread, W> {
 public:
  explicit Collector(bool only_positive = false)
      : detail::NumberCollector<N, detail::Spread, W>(detail::Spread(only_positive)) {}
};

template <class N = double, class W = detail::Typed>
class EstimateCollector : public detail::NumberCollector<N, detail::Markers, W> {
 public:
  explicit EstimateCollector(std::vector<double> quantiles = {0.25, 0.5, 0.75})
      : detail::NumberCollector<N, detail::Markers, W>(detail::Markers(std::move(quantiles))) {}
};

template <class T, class W = detail::Typed>
class Counter {
 public:
  struct Ports {
    detail::In<T, W> input{"input"};
    detail::In<Signal, W> clear{"clear"};
    detail::Out<T, W> output{"output"};
    detail::Out<std::size_t, W> count{"count"};
  };

  Time time_advance() const { return detail::until_sent(items_); }
  void output(Ports& ports) const {
    items_.send_on(ports.output);
    counts_.send_on(ports.count);
  }
  void internal() {
    items_.clear();
    counts_.clear();
  }
  void external(const Ports& ports, Context& context) {
    if (!ports.clear.empty()) count_ = measured_ = 0;
    for (const T& item : ports.input) {
      items_.add(item);
      counts_.add(++count_);
    }
    if (detail::is_measuring(context)) measured_ += ports.input.size();
  }

  void report(Results& results) const { detail::set_count(results, "count", measured_); }
  void show(StateFields& fields) const { fields.add("count", count_); }
  auto fields() { return std::tie(count_, measured_, items_, counts_); }

 private:
  /// What it sends must not depend on the warm-up; what it reports does.
  std::size_t count_ = 0;
  std::size_t measured_ = 0;
  detail::Outbox<T> items_;
  detail::Outbox<std::size_t> counts_;
};

}  // namespace exadevs::blocks
