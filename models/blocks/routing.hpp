#pragma once

#include <exadevs/blocks/choosing.hpp>
#include <exadevs/blocks/detail/effect.hpp>

#include <deque>
#include <optional>

namespace exadevs::blocks {

template <class T, class W = detail::Typed>
class Finish {
 public:
  struct Ports {
    detail::In<T, W> input{"input"};
  };

  void external(const Ports& ports, Context& context) {
    if (detail::is_measuring(context)) count_ += ports.input.size();
  }

  void report(Results& results) const { detail::set_count(results, "count", count_); }
  void show(StateFields& fields) const { fields.add("count", count_); }
  auto fields() { return std::tie(count_); }

 private:
  std::size_t count_ = 0;
};

template <class T, class W = detail::Typed>
class Halt {
 public:
  struct Ports {
    detail::In<T, W> input{"input"};
    typename W::HaltOut halt;
  };

  explicit Halt(std::size_t after = 1, std::string reason = "an item arrived")
      : after_(after), reason_(std::move(reason)) {
    detail::require(after != 0, "it must halt after at least 1 item");
  }

  /// The item that halted the run.
  const std::optional<T>& item() const { return item_; }

  Time time_advance() const { return item_ && !has_halted_ ? Time() : Time::infinity(); }
  void output(Ports& ports) const { ports.halt.send(reason_); }
  void internal() { has_halted_ = true; }
  void external(const Ports& ports) {
    for (const T& item : ports.input) {
      if (++count_ == after_) item_ = item;
    }
  }

  void report(Results& results) const {
    detail::set_count(results, "count", count_);
    if (item_) results.set("item", detail::text_of(*item_));
  }
  void show(StateFields& fields) const { fields.add("count", count_); }
  auto fields() { return std::tie(count_, item_, has_halted_); }

 private:
  std::size_t after_;
  std::string reason_;
  std::size_t count_ = 0;
  std::optional<T> item_;
  bool has_halted_ = false;
};

template <class T, class W = detail::Typed>
class Guard {
 public:
  using Weight = Function<std::size_t(T)>;

  struct Ports {
    detail::In<T, W> input{"input"};
    detail::In<T, W> leave{"leave"};
    detail::Out<T, W> guarded{"guarded"};
    detail::Out<T, W> blocked{"blocked"};
    detail::Out<T, W> unguarded{"unguarded"};
  };

  /// Without `returns`, an item gives back its weight.
  explicit Guard(std::size_t resources = 1, Weight weight = 1U, Weight returns = {})
      : returns_(returns ? std::move(returns) : weight),
        weight_(std::move(weight)),
        free_(resources) {}

  Time time_advance() const { return detail::until_sent(guarded_, blocked_, unguarded_); }
  void output(Ports& ports) const {
    guarded_.send_on(ports.guarded);
    blocked_.send_on(ports.blocked);
    unguarded_.send_on(ports.unguarded);
  }
  void internal() {
    guarded_.clear();
    blocked_.clear();
    unguarded_.clear();
  }
  void external(const Ports& ports, Context& context) {
    for (const T& item : ports.leave) {
      free_ = detail::saturated_sum(free_, returns_(item, context));
      unguarded_.add(item);
    }
    for (const T& item : ports.input) {
      const std::size_t weight = weight_(item, context);
      (weight <= free_ ? guarded_ : blocked_).add(item);
      if (weight <= free_ && free_ != unlimited) free_ -= weight;
    }
  }

  void show(StateFields& fields) const { fields.add("free", free_); }
  auto fields() { return std::tie(free_, guarded_, blocked_, unguarded_); }

 private:
  Weight returns_;
  Weight weight_;
  std::size_t free_;
  detail::Outbox<T> guarded_;
  detail::Outbox<T> blocked_;
  detail::Outbox<T> unguarded_;
};

template <class T, class W = detail::Typed>
class Gate {
 public:
  struct Ports {
    detail::In<T, W> input{"input"};
    detail::In<bool, W> block{"block"};
    detail::Out<T, W> output{"output"};
    detail::Out<T, W> blocked{"blocked"};
  };

  explicit Gate(bool is_closed = false) : is_closed_(is_closed) {}

  Time time_advance() const { return detail::until_sent(passed_, blocked_); }
  void output(Ports& ports) const {
    passed_.send_on(ports.output);
    blocked_.send_on(ports.blocked);
  }
  void internal() {
    passed_.clear();
    blocked_.clear();
  }
  void external(const Ports& ports) {
    if (!ports.block.empty()) is_closed_ = ports.block.back();
    for (const T& item : ports.input) (is_closed_ ? blocked_ : passed_).add(item);
  }

  void show(StateFields& fields) const { fields.add("closed", is_closed_); }
  auto fields() { return std::tie(is_closed_, passed_, blocked_); }

 private:
  bool is_closed_;
  detail::Outbox<T> passed_;
  detail::Outbox<T> blocked_;
};

namespace detail {

/// Holds one item at a time: what Timer and Delayer share.
template <class T>
class Holder {
 public:
  Time time_advance() const { return are_empty(blocked_, finished_) ? left_ : Time(); }
  template <class Ports>
  void output(Ports& ports) const {
    finished_.send_on(ports.finished);
    if (is_due()) ports.finished.send(*item_);
    blocked_.send_on(ports.blocked);
  }
  void internal(Context& context) {
    if (is_due()) vacate(context);
    finished_.clear();
    blocked_.clear();
  }

  void report(Results& results) const {
    set_count(results, "started", started_);
    set_count(results, "blocked", refused_);
    busy_.report_mean(results, "utilisation");
  }
  void show(StateFields& fields) const { fields.add("busy", item_.has_value()); }
  auto fields() {
    return std::tie(item_, held_, left_, finished_, blocked_, started_, refused_, busy_);
  }

 protected:
  void pass(const Time& elapsed) {
    if (!item_) return;
    held_ += elapsed;
    left_ -= elapsed;
  }
  void retime(const Time& delay) {
    if (item_) left_ = std::max(Time(), delay - held_);
  }

  template <class Port, class Delay>
  void start(const Port& items, Delay delay_of, Context& context) {
    if (item_ && !items.empty() && left_.is_zero()) {
      finished_.add(std::move(*item_));
      vacate(context);
    }
    for (const T& item : items) {
      (item_ ? refused_ : started_) += is_measuring(context) ? 1 : 0;
      if (item_) {
        blocked_.add(item);
        continue;
      }
      left_ = duration(delay_of(item));
      item_ = item;
      busy_.set(1, context);
    }
  }

 private:
  /// Asked when the time advance is over.
  bool is_due() const { return are_empty(blocked_, finished_) || left_.is_zero(); }
  void vacate(Context& context) {
    item_.reset();
    held_ = 0;
    left_ = Time::infinity();
    busy_.set(0, context);
  }

  std::optional<T> item_;
  Time held_;
  Time left_ = Time::infinity();
  /// Items whose time was up when the next one came.
  Outbox<T> finished_;
  Outbox<T> blocked_;
  std::size_t started_ = 0;
  std::size_t refused_ = 0;
  Level busy_;
};

}  // namespace detail

template <class T, class W = detail::Typed>
class Timer : public detail::Holder<T> {
 public:
  struct Ports {
    detail::In<T, W> start{"start"};
    detail::In<Time, W> dt{"dt"};
    detail::Out<T, W> finished{"finished"};
    detail::Out<T, W> blocked{"blocked"};
  };

  explicit Timer(const Time& dt = 1) : dt_(detail::duration(dt)) {}

  void external(const Ports& ports, const Time& elapsed, Context& context) {
    this->pass(elapsed);
    if (!ports.dt.empty()) this->retime(dt_ = detail::duration(ports.dt.back()));
    this->start(
        ports.start, [this](const T& /*item*/) { return dt_; }, context);
  }

  auto fields() { return std::tie(static_cast<detail::Holder<T>&>(*this), dt_); }

 private:
  Time dt_;
};

template <class T, class W = detail::Typed>
class Delayer : public detail::Holder<T> {
 public:
  struct Ports {
    detail::In<T, W> start{"start"};
    detail::Out<T, W> finished{"finished"};
    detail::Out<T, W> blocked{"blocked"};
  };

  explicit Delayer(Function<Time(T)> delay) : delay_(std::move(delay)) {}

  void external(const Ports& ports, const Time& elapsed, Context& context) {
    this->pass(elapsed);
    this->start(
        ports.start, [&](const T& item) { return delay_(item, context); }, context);
  }

 private:
  Function<Time(T)> delay_;
};

template <class T, class W = detail::Typed>
class Sync {
 public:
  struct Ports {
    std::vector<detail::In<T, W>> inputs;
    std::vector<detail::Out<T, W>> outputs;
  };

  explicit Sync(std::size_t inputs = 2) : waiting_(detail::checked({inputs}).count) {}

  Ports ports() const {
    return {detail::numbered<detail::In<T, W>>("input", waiting_.size()),
            detail::numbered<detail::Out<T, W>>("output", waiting_.size())};
  }

  Time time_advance() const { return sets() == 0 ? Time::infinity() : Time(); }
  void output(Ports& ports) const {
    for (std::size_t path = 0, count = sets(); path < waiting_.size(); ++path) {
      for (std::size_t i = 0; i < count; ++i) ports.outputs[path].send(waiting_[path][i]);
    }
  }
  void internal() {
    const std::size_t count = sets();
    for (std::deque<T>& items : waiting_) {
      for (std::size_t i = 0; i < count; ++i) items.pop_front();
    }
  }
  void external(const Ports& ports) {
    for (std::size_t path = 0; path < waiting_.size(); ++path) {
      for (const T& item : ports.inputs[path]) waiting_[path].push_back(item);
    }
  }

  void show(StateFields& fields) const {
    for (std::size_t path = 0; path < waiting_.size(); ++path)
      fields.add("input-" + std::to_string(path + 1), waiting_[path].size());
  }
  auto fields() { return std::tie(waiting_); }

 private:
  std::size_t sets() const {
    std::size_t count = unlimited;
    for (const std::deque<T>& items : waiting_) count = std::min(count, items.size());
    return count;
  }

  std::vector<std::deque<T>> waiting_;
};

}  // namespace exadevs::blocks
