#pragma once

#include <exadevs/blocks/detail/parts.hpp>

#include <deque>
#include <memory>
#include <optional>

namespace exadevs::blocks {

template <class T>
struct Operand {
  std::string name;
  /// With this, a result need not wait for the input.
  std::optional<T> fallback = {};
};

template <class T, class Result = T, class W = detail::Typed>
class Equation {
 public:
  struct Ports {
    std::vector<detail::In<T, W>> inputs;
    detail::Out<Result, W> result{"result"};
  };

  /// The function takes a value for each operand. If the block `holds`, an input's last value
  /// becomes its fallback.
  Equation(const std::vector<Operand<T>>& operands, Function<Result(std::vector<T>)> function,
           bool holds = false)
      : function_(std::move(function)), holds_(holds), waiting_(operands.size()) {
    detail::require(!operands.empty(), "there must be at least one input");
    for (const Operand<T>& operand : operands) {
      names_.push_back(operand.name);
      fallbacks_.push_back(operand.fallback);
    }
  }

  Ports ports() const {
    Ports ports;
    for (const std::string& name : names_) ports.inputs.emplace_back(name);
    return ports;
  }

  Time time_advance() const { return detail::until_sent(results_); }
  void output(Ports& ports) const { results_.send_on(ports.result); }
  void internal() { results_.clear(); }
  void external(const Ports& ports, Context& context) {
    for (std::size_t i = 0; i < waiting_.size(); ++i) {
      for (const T& value : ports.inputs[i]) waiting_[i].push_back(value);
    }
    while (is_ready()) results_.add(function_(take_operands(), context));
  }

  void show(StateFields& fields) const {
    for (std::size_t i = 0; i < names_.size(); ++i) fields.add(names_[i], waiting_[i].size());
  }
  auto fields() { return std::tie(waiting_, fallbacks_, results_); }

 private:
  bool is_ready() const {
    bool has_news = false;
    for (std::size_t i = 0; i < waiting_.size(); ++i) {
      if (waiting_[i].empty() && !fallbacks_[i]) return false;
      has_news = has_news || !waiting_[i].empty();
    }
    return has_news;
  }

  std::vector<T> take_operands() {
    std::vector<T> operands;
    for (std::size_t i = 0; i < waiting_.size(); ++i) {
      operands.push_back(waiting_[i].empty() ? *fallbacks_[i] : std::move(waiting_[i].front()));
      if (!waiting_[i].empty()) waiting_[i].pop_front();
      if (holds_) fallbacks_[i] = operands.back();
    }
    return operands;
  }

  Function<Result(std::vector<T>)> function_;
  std::vector<std::string> names_;
  bool holds_;
  std::vector<std::deque<T>> waiting_;
  std::vector<std::optional<T>> fallbacks_;
  detail::Outbox<Result> results_;
};

namespace detail {

template <class N, class W>
Equation<N, N, W> fold(std::size_t inputs, N (*combine)(const N&, const N&), bool holds) {
  std::vector<Operand<N>> operands;
  for (std::string& name : numbered<std::string>("input", inputs))
    operands.push_back({std::move(name)});
  const auto function = [combine](const std::vector<N>& values) {
    N result = values.front();
    for (std::size_t i = 1; i < values.size(); ++i) result = combine(result, values[i]);
    return result;
  };
  return {operands, function, holds};
}

}  // namespace detail

template <class N = double, class W = detail::Typed>
class Adder : public Equation<N, N, W> {
 public:
  explicit Adder(std::size_t inputs = 2, bool holds = false)
      : Equation<N, N, W>(detail::fold<N, W>(inputs, W::plus, holds)) {}
};

template <class N = double, class W = detail::Typed>
class Multiplier : public Equation<N, N, W> {
 public:
  explicit Multiplier(std::size_t inputs = 2, bool holds = false)
      : Equation<N, N, W>(detail::fold<N, W>(inputs, W::times, holds)) {}
};

/// N is a floating-point type, or Time for exact results.
template <class N = double, class W = detail::Typed>
class Differentiator {
 public:
  struct Ports {
    detail::In<N, W> input{"input"};
    detail::Out<N, W> result{"result"};
  };

  explicit Differentiator(const N& initial = N()) : earlier_(initial), latest_(initial) {}

  Time time_advance() const { return detail::until_sent(results_); }
  void output(Ports& ports) const { results_.send_on(ports.result); }
  void internal() { results_.clear(); }
  void external(const Ports& ports, const Time& elapsed) {
    if (!elapsed.is_zero()) {
      earlier_ = latest_;
      span_ = elapsed;
    }
    for (const N& value : ports.input) {
      latest_ = value;
      const N change = W::minus(value, earlier_);
      results_.add(span_.is_zero() ? N() : W::over(change, W::template number<N>(span_)));
    }
  }

  void show(StateFields& fields) const { fields.add("span", span_); }
  auto fields() { return std::tie(earlier_, latest_, span_, results_); }

 private:
  /// The last value of an earlier instant, and how long ago that was.
  N earlier_;
  N latest_;
  Time span_;
  detail::Outbox<N> results_;
};

/// Which values stand for the function between two of them.
enum class Rule { left, right, trapezoid };

template <class N = double, class W = detail::Typed>
class Integrator {
 public:
  struct Ports {
    detail::In<N, W> input{"input"};
    detail::Out<N, W> result{"result"};
  };

  explicit Integrator(const N& initial = N(), Rule rule = Rule::trapezoid)
      : rule_(rule), total_(initial) {}

  Time time_advance() const { return detail::until_sent(results_); }
  void output(Ports& ports) const { results_.send_on(ports.result); }
  void internal() { results_.clear(); }
  void external(const Ports& ports, Time elapsed) {
    for (const N& value : ports.input) {
      if (last_) total_ = W::plus(total_, area(value, elapsed));
      results_.add(total_);
      last_ = value;
      elapsed = 0;
    }
  }

  void show(StateFields& fields) const { fields.add("started", last_.has_value()); }
  auto fields() { return std::tie(total_, last_, results_); }

 private:
  N area(const N& value, const Time& width) const {
    if (rule_ == Rule::trapezoid)
      return W::times(W::plus(*last_, value), W::template number<N>(width / 2));
    return W::times(rule_ == Rule::left ? *last_ : value, W::template number<N>(width));
  }

  Rule rule_;
  N total_;
  std::optional<N> last_;
  detail::Outbox<N> results_;
};

template <class T, class Drawn = double, class W = detail::Typed>
class Random {
 public:
  struct Ports {
    detail::In<T, W> input{"input"};
    detail::Out<Drawn, W> random{"random"};
    detail::Out<T, W> value{"value"};
  };

  explicit Random(Function<Drawn(T)> distribution) : draw_(std::move(distribution)) {}

  Time time_advance() const { return detail::until_sent(values_); }
  void output(Ports& ports) const {
    draws_.send_on(ports.random);
    values_.send_on(ports.value);
  }
  void internal() {
    draws_.clear();
    values_.clear();
  }
  void external(const Ports& ports, Context& context) {
    for (const T& item : ports.input) {
      draws_.add(draw_(item, context));
      values_.add(item);
    }
  }

  void show(StateFields& fields) const { fields.add("sending", values_.size()); }
  auto fields() { return std::tie(draws_, values_); }

 private:
  Function<Drawn(T)> draw_;
  detail::Outbox<Drawn> draws_;
  detail::Outbox<T> values_;
};

}  // namespace exadevs::blocks
