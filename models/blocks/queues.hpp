#pragma once

#include <exadevs/blocks/detail/line.hpp>

#include <optional>

namespace exadevs::blocks {

/// `Request` is the type of the messages that ask for an item; their values do not matter.
template <class T, class Request = T, class Rank = double, class W = detail::Typed>
class SimpleQueue {
 public:
  struct Ports {
    detail::In<T, W> enqueue{"enqueue"};
    detail::In<Request, W> requestdequeue{"requestdequeue"};
    detail::In<std::size_t, W> take{"take"};
    detail::In<Request, W> requestrenege{"requestrenege"};
    detail::In<Time, W> dr{"dr"};
    detail::Out<T, W> dequeue{"dequeue"};
    detail::Out<T, W> renege{"renege"};
    detail::Out<T, W> overflow{"overflow"};
  };

  explicit SimpleQueue(QueueOptions<T, Rank> options = {}) : queue_(std::move(options)) {}

  std::size_t size() const { return queue_.size(); }

  void initialize(Context& context) {
    queue_.fill(context);
    queue_.settle(context);
  }
  Time time_advance() const { return queue_.is_sending() ? Time() : queue_.until_reneging(); }
  void output(Ports& ports) const { queue_.send(ports); }
  void internal(Context& context) {
    queue_.clear();
    queue_.settle(context);
  }
  void external(const Ports& ports, Context& context) {
    queue_.receive(ports, 0, context);
    queue_.settle(context);
  }
  void confluent(const Ports& ports, Context& context) {
    queue_.clear();
    external(ports, context);
  }

  void report(Results& results) const { queue_.report(results); }
  void show(StateFields& fields) const { queue_.show(fields); }
  auto fields() { return std::tie(queue_); }

 private:
  detail::Queueing<T, Rank> queue_;
};

template <class T, class Request = T, class Rank = double, class W = detail::Typed>
class Queue {
 public:
  struct Ports {
    detail::In<T, W> enqueue{"enqueue"};
    detail::In<Request, W> requestdequeue{"requestdequeue"};
    detail::In<std::size_t, W> take{"take"};
    detail::In<Request, W> requestrenege{"requestrenege"};
    detail::In<Time, W> dr{"dr"};
    detail::In<Time, W> dd{"dd"};
    detail::Out<T, W> dequeue{"dequeue"};
    detail::Out<T, W> renege{"renege"};
    detail::Out<T, W> overflow{"overflow"};
    detail::Out<std::size_t, W> count{"count"};
  };

  /// While it has items, one leaves every `dd`.
  explicit Queue(QueueOptions<T, Rank> options = {}, const Time& dd = Time::infinity())
      : queue_(std::move(options)), beat_(dd, dd) {
    beat_.tick();
  }

  std::size_t size() const { return queue_.size(); }

  void initialize(Context& context) {
    queue_.fill(context);
    queue_.settle(context);
  }
  Time time_advance() const {
    if (queue_.is_sending() || told_ != size()) return {};
    return size() == 0 ? Time::infinity() : std::min(beat_.left(), queue_.until_reneging());
  }
  void output(Ports& ports) const {
    queue_.send(ports);
    if (told_ != size()) ports.count.send(size());
  }
  void internal(Context& context) {
    end_output();
    queue_.serve(ticks(), context);
    queue_.settle(context);
  }
  void external(const Ports& ports, const Time& elapsed, Context& context) {
    pass(elapsed);
    beat_.retime(ports.dd);
    queue_.receive(ports, ticks(), context);
    queue_.settle(context);
  }
  void confluent(const Ports& ports, Context& context) {
    end_output();
    external(ports, 0, context);
  }

  void report(Results& results) const { queue_.report(results); }
  void show(StateFields& fields) const { queue_.show(fields); }
  auto fields() { return std::tie(queue_, beat_, told_); }

 private:
  void end_output() {
    pass(time_advance());
    queue_.clear();
    told_ = size();
  }
  /// An empty queue's period begins with its next item.
  void pass(const Time& elapsed) { size() == 0 ? beat_.tick() : beat_.pass(elapsed); }
  std::size_t ticks() {
    if (size() == 0 || !beat_.left().is_zero()) return 0;
    beat_.tick();
    return beat_.left().is_zero() ? unlimited : 1;
  }

  detail::Queueing<T, Rank> queue_;
  detail::Metronome beat_;
  /// The last count that was sent.
  std::size_t told_ = 0;
};

template <class T, class W = detail::Typed>
class QueueTracker {
 public:
  struct Ports {
    detail::In<T, W> enter{"enter"};
    detail::In<T, W> leave{"leave"};
    detail::In<Time, W> dt{"dt"};
    detail::Out<std::size_t, W> size{"size"};
  };

  explicit QueueTracker(const Time& dt = 1, std::size_t size = 0) : beat_(dt, dt), size_(size) {
    beat_.tick();
  }

  Time time_advance() const { return size_ == 0 ? Time::infinity() : beat_.left(); }
  void output(Ports& ports) const { ports.size.send(size_); }
  void internal() { beat_.tick(); }
  void external(const Ports& ports, const Time& elapsed) {
    size_ == 0 ? beat_.tick() : beat_.pass(elapsed);
    beat_.retime(ports.dt);
    size_ += ports.enter.size();
    detail::require(ports.leave.size() <= size_, "more items have left than have entered");
    size_ -= ports.leave.size();
  }

  void show(StateFields& fields) const { fields.add("size", size_); }
  auto fields() { return std::tie(beat_, size_); }

 private:
  detail::Metronome beat_;
  std::size_t size_;
};

template <class T, class W = detail::Typed>
class Retain {
 public:
  struct Ports {
    detail::In<T, W> input{"input"};
    detail::Out<T, W> current{"current"};
    detail::Out<T, W> previous{"previous"};
    detail::Out<std::vector<T>, W> collection{"collection"};
  };

  explicit Retain(bool collects = false) : collects_(collects) {}

  Time time_advance() const { return detail::until_sent(current_); }
  void output(Ports& ports) const {
    current_.send_on(ports.current);
    previous_.send_on(ports.previous);
    collections_.send_on(ports.collection);
  }
  void internal() {
    current_.clear();
    previous_.clear();
    collections_.clear();
  }
  void external(const Ports& ports, const Time& elapsed) {
    if (collects_ && !kept_.empty() && !elapsed.is_zero()) kept_.clear();
    for (const T& item : ports.input) {
      current_.add(item);
      if (collects_) {
        collections_.add(kept_);
      } else if (!kept_.empty()) {
        previous_.add(std::move(kept_.back()));
        kept_.clear();
      }
      kept_.push_back(item);
    }
  }

  void show(StateFields& fields) const { fields.add("kept", kept_.size()); }
  auto fields() { return std::tie(kept_, current_, previous_, collections_); }

 private:
  bool collects_;
  std::vector<T> kept_;
  detail::Outbox<T> current_;
  detail::Outbox<T> previous_;
  detail::Outbox<std::vector<T>> collections_;
};

template <class T, class W = detail::Typed>
class Advance {
 public:
  struct Ports {
    detail::In<T, W> input{"input"};
    detail::In<Time, W> delay{"delay"};
    detail::In<T, W> pause{"pause"};
    detail::In<T, W> resume{"resume"};
    detail::Out<T, W> output{"output"};
  };

  /// Without a function, the delays come from the port.
  explicit Advance(Function<Time(T)> delay = {}) : delay_(std::move(delay)) {}

  std::size_t size() const { return running_.size() + paused_.size() + undated_.size(); }

  Time time_advance() const {
    return running_.empty() ? Time::infinity() : running_.begin()->first - now_;
  }
  void output(Ports& ports) const {
    for (auto at = running_.begin(), end = end_of_bag(); at != end; ++at)
      ports.output.send(at->second);
  }
  void internal(Context& context) {
    running_.erase(running_.begin(), end_of_bag());
    now_ = context.now();
    content_.set(size(), context);
  }
  void external(const Ports& ports, Context& context) {
    now_ = context.now();
    detail::require(!delay_ || ports.delay.empty(),
                    "a delay has come for a block that has a delay function");
    for (const T& item : ports.input)
      delay_ ? start(item, delay_(item, context)) : undated_.push_back(item);
    for (const Time& delay : ports.delay) delays_.push_back(delay);
    for (; !undated_.empty() && !delays_.empty(); undated_.pop_front(), delays_.pop_front())
      start(undated_.front(), delays_.front());
    for (const T& item : ports.pause) move_equal(item, running_, paused_, -now_);
    for (const T& item : ports.resume) move_equal(item, paused_, running_, now_);
    if (detail::is_measuring(context)) entered_ += ports.input.size();
    content_.set(size(), context);
  }

  void report(Results& results) const {
    detail::set_count(results, "entered", entered_);
    detail::set_count(results, "content", size());
    detail::set_count(results, "max_content", content_.peak());
    content_.report_mean(results, "mean_content");
  }
  void show(StateFields& fields) const { fields.add("content", size()); }
  auto fields() { return std::tie(now_, running_, paused_, undated_, delays_, entered_, content_); }

 private:
  using Items = std::multimap<Time, T>;

  void start(const T& item, const Time& delay) {
    running_.emplace(now_ + detail::duration(delay), item);
  }
  typename Items::const_iterator end_of_bag() const {
    auto end = std::next(running_.begin());
    while (end != running_.end() && !(running_.begin()->first < end->first)) ++end;
    return end;
  }
  static void move_equal(const T& item, Items& from, Items& to, const Time& shift) {
    if constexpr (std::equality_comparable<T>) {
      for (auto at = from.begin(); at != from.end();) {
        const auto entry = at++;
        if (!(entry->second == item)) continue;
        to.emplace(entry->first + shift, std::move(entry->second));
        from.erase(entry);
      }
    } else {
      throw std::invalid_argument("to pause items, their type needs an operator==");
    }
  }

  Function<Time(T)> delay_;
  Time now_;
  /// By the time at which they leave, and by the time that they still have to wait.
  Items running_;
  Items paused_;
  /// Items and delays that wait for one another.
  std::deque<T> undated_;
  std::deque<Time> delays_;
  std::size_t entered_ = 0;
  detail::Level content_;
};

}  // namespace exadevs::blocks
