#pragma once

#include <exadevs/blocks/detail/parts.hpp>

#include <memory>
#include <optional>

namespace exadevs::blocks {

/// When a periodic generator sends.
struct Schedule {
  Time dt = 1;
  Time start = 0;
  std::size_t limit = unlimited;
};

template <class T, class W = detail::Typed>
class ConstantGenerator {
 public:
  struct Ports {
    detail::In<T, W> value{"value"};
    detail::In<Time, W> dt{"dt"};
    detail::Out<T, W> output{"output"};
  };

  explicit ConstantGenerator(T value, const Schedule& schedule = {})
      : value_(std::move(value)), beat_(schedule.dt, schedule.start), left_(schedule.limit) {}

  Time time_advance() const { return left_ == 0 ? Time::infinity() : beat_.left(); }
  void output(Ports& ports) const { ports.output.send(value_); }
  void internal() {
    beat_.tick();
    if (left_ != unlimited) --left_;
  }
  void external(const Ports& ports, const Time& elapsed) {
    if (!ports.value.empty()) value_ = ports.value.back();
    beat_.pass(elapsed);
    beat_.retime(ports.dt);
  }

  void show(StateFields& fields) const { fields.add("next", time_advance()); }
  auto fields() { return std::tie(value_, beat_, left_); }

 private:
  T value_;
  detail::Metronome beat_;
  std::size_t left_;
};

namespace detail {

/// Calls a function at each tick, and sends what it gives, if anything, one step later.
template <class T>
class Sampler {
 public:
  using Source = Function<std::optional<T>(std::size_t)>;

  Sampler(Source source, const Schedule& schedule)
      : source_(std::move(source)), beat_(schedule.dt, schedule.start), limit_(schedule.limit) {}

  Time time_advance() const {
    return sample_ ? Time() : count_ == limit_ ? Time::infinity() : beat_.left();
  }
  void internal(Context& context) {
    if (sample_) return sample_.reset();
    beat_.tick();
    sample_ = source_(count_++, context);
  }
  template <class Ports>
  void external(const Ports& ports, const Time& elapsed) {
    beat_.pass(elapsed);
    beat_.retime(ports.dt);
  }

  void show(StateFields& fields) const { fields.add("count", count_); }
  auto fields() { return std::tie(beat_, count_, sample_); }

 protected:
  std::optional<T> sample_;

 private:
  Source source_;
  Metronome beat_;
  std::size_t limit_;
  std::size_t count_ = 0;
};

}  // namespace detail

template <class T, class W = detail::Typed>
class FunctionGenerator : public detail::Sampler<T> {
 public:
  struct Ports {
    detail::In<Time, W> dt{"dt"};
    detail::Out<T, W> output{"output"};
  };

  /// The function's argument is the number of earlier messages.
  explicit FunctionGenerator(Function<T(std::size_t)> function, const Schedule& schedule = {})
      : detail::Sampler<T>(std::move(function), schedule) {}

  void output(Ports& ports) const {
    if (this->sample_) ports.output.send(*this->sample_);
  }
};

class RandomNumberGenerator : public FunctionGenerator<double> {
 public:
  explicit RandomNumberGenerator(Distribution distribution, const Schedule& schedule = {})
      : FunctionGenerator(std::move(distribution), schedule) {}
};

template <class T, class W = detail::Typed>
class TableGenerator {
 public:
  using Row = std::pair<Time, T>;

  struct Ports {
    detail::Out<T, W> output{"output"};
  };

  explicit TableGenerator(std::vector<Row> rows, const Time& period = Time::infinity())
      : period_(period) {
    std::stable_sort(rows.begin(), rows.end(),
                     [](const Row& a, const Row& b) { return a.first < b.first; });
    if (!rows.empty()) left_ = detail::duration(rows.front().first);
    detail::require(period > 0 && (rows.empty() || rows.back().first <= period),
                    "the period must be positive, and no less than the last time in the table");
    rows_ = std::make_shared<const std::vector<Row>>(std::move(rows));
  }

  Time time_advance() const { return left_; }
  void output(Ports& ports) const {
    for (std::size_t row = next_, end = end_of_bag(); row < end; ++row)
      ports.output.send((*rows_)[row].second);
  }
  void internal() {
    const Time& reached = (*rows_)[next_].first;
    next_ = end_of_bag() % rows_->size();
    left_ = (next_ == 0 ? period_ : Time()) + (*rows_)[next_].first - reached;
  }

  void show(StateFields& fields) const { fields.add("row", next_); }
  auto fields() { return std::tie(next_, left_); }

 private:
  std::size_t end_of_bag() const {
    std::size_t end = next_;
    while (end < rows_->size() && (*rows_)[end].first == (*rows_)[next_].first) ++end;
    return end;
  }

  std::shared_ptr<const std::vector<Row>> rows_;
  Time period_;
  std::size_t next_ = 0;
  Time left_ = Time::infinity();
};

template <class T, class W = detail::Typed>
class SingleFire : public TableGenerator<T, W> {
 public:
  explicit SingleFire(T item, const Time& time = {})
      : TableGenerator<T, W>({{time, std::move(item)}}) {}
};

template <class T = std::size_t, class W = detail::Typed>
class RandomDelayGenerator {
 public:
  /// Makes an item from the number of earlier ones and the time at which it will be sent.
  using Item = Function<T(std::size_t, Time)>;

  struct Ports {
    detail::In<bool, W> halt{"halt"};
    detail::Out<T, W> output{"output"};
  };

  RandomDelayGenerator(Function<Time()> delay, Item item, std::size_t limit = unlimited)
      : delay_(std::move(delay)), make_(std::move(item)), limit_(limit) {}
  /// Its items are numbers from 0.
  explicit RandomDelayGenerator(Function<Time()> delay)
      : RandomDelayGenerator(std::move(delay), [](std::size_t count) { return T(count); }) {}

  void initialize(Context& context) { plan(context); }
  Time time_advance() const { return left_; }
  void output(Ports& ports) const { ports.output.send(*item_); }
  void internal(Context& context) {
    ++count_;
    plan(context);
  }
  void external(const Ports& ports, const Time& elapsed, Context& context) {
    left_ -= elapsed;
    if (std::exchange(is_halted_, ports.halt.back()) != is_halted_) plan(context);
  }

  void show(StateFields& fields) const {
    fields.add("count", count_);
    fields.add("halted", is_halted_);
  }
  auto fields() { return std::tie(count_, is_halted_, left_, item_); }

 private:
  void plan(Context& context) {
    left_ = is_halted_ || count_ == limit_ ? Time::infinity() : delay_(context);
    if (left_.is_infinite()) return item_.reset();
    item_ = make_(count_, context.now() + left_, context);
  }

  Function<Time()> delay_;
  Item make_;
  std::size_t limit_;
  std::size_t count_ = 0;
  bool is_halted_ = false;
  Time left_;
  std::optional<T> item_;
};

template <class W = detail::Typed>
class BulkGenerator {
 public:
  static constexpr std::size_t max_bag = 10'000'000;

  struct Ports {
    detail::In<std::size_t, W> input{"input"};
    detail::In<Time, W> dt{"dt"};
    detail::Out<std::size_t, W> output{"output"};
  };

  explicit BulkGenerator(const Time& dt = {}) : dt_(detail::duration(dt)) {}

  Time time_advance() const {
    if (owed_ == 0) return Time::infinity();
    return count_ == 0 ? Time() : std::max(Time(), dt_ - since_);
  }
  void output(Ports& ports) const {
    for (std::size_t i = 0; i < bag(); ++i) ports.output.send(count_ + i);
  }
  void internal() {
    count_ += bag();
    owed_ -= bag();
    since_ = 0;
  }
  void external(const Ports& ports, const Time& elapsed) {
    since_ += elapsed;
    if (!ports.dt.empty()) dt_ = detail::duration(ports.dt.back());
    for (const std::size_t count : ports.input) owed_ = detail::saturated_sum(owed_, count);
    detail::require(bag() <= max_bag, "at most 10,000,000 items can be made at once");
  }

  void show(StateFields& fields) const {
    fields.add("count", count_);
    fields.add("owed", owed_);
  }
  auto fields() { return std::tie(dt_, since_, count_, owed_); }

 private:
  std::size_t bag() const { return dt_.is_zero() ? owed_ : 1; }

  Time dt_;
  Time since_;
  std::size_t count_ = 0;
  std::size_t owed_ = 0;
};

}  // namespace exadevs::blocks
