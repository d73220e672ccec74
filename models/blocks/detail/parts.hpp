#pragma once

#include <exadevs/blocks/function.hpp>
#include <exadevs/core/ports.hpp>
#include <exadevs/core/results.hpp>
#include <exadevs/core/state_fields.hpp>

#include <algorithm>
#include <limits>
#include <stdexcept>
#include <vector>

// What the blocks are made of.
namespace exadevs::blocks {

/// A count without a limit.
inline constexpr std::size_t unlimited = std::numeric_limits<std::size_t>::max();

namespace detail {

/// The last parameter of each block, its wiring, says what its ports and its numbers are. This is
/// that of C++ models; model files have another.
struct Typed {
  template <class T>
  using In = Input<T>;
  template <class T>
  using Out = Output<T>;
  using HaltOut = exadevs::Halt;

  template <class N>
  static const Time* exact(const N& number) {
    if constexpr (std::is_same_v<N, Time>) return &number;
    return nullptr;
  }
  template <class N>
  static double real(const N& number) {
    if constexpr (std::is_same_v<N, Time>) {
      return number.to_double();
    } else {
      return static_cast<double>(number);
    }
  }

  template <class N>
  static N plus(const N& a, const N& b) {
    return a + b;
  }
  template <class N>
  static N minus(const N& a, const N& b) {
    return a - b;
  }
  template <class N>
  static N times(const N& a, const N& b) {
    return a * b;
  }
  template <class N>
  static N over(const N& a, const N& b) {
    return a / b;
  }
  template <class N>
  static N number(const Time& time) {
    if constexpr (std::is_same_v<N, Time>) {
      return time;
    } else {
      static_assert(std::is_floating_point_v<N>, "this block computes with Time or with reals");
      return static_cast<N>(time.to_double());
    }
  }
};

template <class T, class W>
using In = typename W::template In<T>;
template <class T, class W>
using Out = typename W::template Out<T>;

inline void require(bool condition, const char* need) {
  if (!condition) throw std::invalid_argument(need);
}

inline const Time& duration(const Time& time) {
  require(!time.is_negative(), "a duration must not be negative");
  return time;
}

inline std::size_t saturated_sum(std::size_t a, std::size_t b) {
  return a + std::min(b, unlimited - a);
}

/// The ports `stem-1`, `stem-2` and so on.
template <class Port>
std::vector<Port> numbered(const std::string& stem, std::size_t count) {
  std::vector<Port> ports;
  for (std::size_t i = 1; i <= count; ++i) ports.emplace_back(stem + '-' + std::to_string(i));
  return ports;
}

/// What a transition has decided to send in the next step.
template <class T>
class Outbox {
 public:
  void add(T message) { messages_.push_back(std::move(message)); }
  bool empty() const { return messages_.empty(); }
  std::size_t size() const { return messages_.size(); }
  void clear() { messages_.clear(); }

  template <class Port>
  void send_on(Port& port) const {
    for (const T& message : messages_) port.send(message);
  }

  auto fields() { return std::tie(messages_); }

 private:
  std::vector<T> messages_;
};

template <class... Outboxes>
bool are_empty(const Outboxes&... outboxes) {
  return (outboxes.empty() && ...);
}

/// The time advance of a block that only answers.
template <class... Outboxes>
Time until_sent(const Outboxes&... outboxes) {
  return are_empty(outboxes...) ? Time::infinity() : Time();
}

/// Ticks at a period that can change. Its times are those of the block's last transition.
class Metronome {
 public:
  Metronome(const Time& period, const Time& first)
      : period_(duration(period)), left_(duration(first)) {}

  const Time& left() const { return left_; }

  void tick() {
    is_running_ = true;
    since_ = 0;
    left_ = period_;
  }
  void pass(const Time& elapsed) {
    since_ += elapsed;
    left_ -= elapsed;
  }
  /// The time since the last tick counts towards the new period. The first tick stays where it is.
  template <class Port>
  void retime(const Port& periods) {
    if (periods.empty()) return;
    period_ = duration(periods.back());
    if (is_running_) left_ = std::max(Time(), period_ - since_);
  }

  auto fields() { return std::tie(period_, left_, since_, is_running_); }

 private:
  Time period_;
  Time left_;
  Time since_;
  bool is_running_ = false;
};

inline bool is_uncertain(const Time& time) {
  return exadevs::detail::TimeAccess::is_uncertain(time);
}

/// Whether statistics count what happens now. Without a warm-up no times are compared, as a
/// comparison of uncertain times may split an exploration.
inline bool is_measuring(const Context& context) {
  return context.warm_up().is_zero() || !(context.now() < context.warm_up());
}

inline void set_count(Results& results, std::string_view name, std::size_t count) {
  results.set(name, static_cast<std::int64_t>(count));
}

/// A number of items, with its average over time and its peak since the warm-up.
class Level {
 public:
  void set(std::size_t level, const Context& context) {
    if (level == level_) return;
    if (is_measuring(context)) {
      const bool spans_warm_up = !context.warm_up().is_zero() && since_ < context.warm_up();
      if (level_ != 0)
        area_ += (context.now() - (spans_warm_up ? context.warm_up() : since_)) * Time(level_);
      peak_ = std::max({peak_, level_, level});
    }
    since_ = context.now();
    level_ = level;
  }

  std::size_t peak() const { return std::max(peak_, level_); }
  /// Over a period of no length there is none.
  void report_mean(Results& results, std::string_view name) const {
    if (results.end() == results.start()) return;
    const Time area = area_ + (results.end() - std::max(since_, results.start())) * Time(level_);
    results.set(name, (area / (results.end() - results.start())).to_double());
  }

  auto fields() { return std::tie(level_, peak_, since_, area_); }

 private:
  std::size_t level_ = 0;
  std::size_t peak_ = 0;
  Time since_;
  Time area_;
};

}  // namespace detail
}  // namespace exadevs::blocks
