#pragma once

#include <exadevs/blocks/detail/parts.hpp>

#include <deque>
#include <map>
#include <memory>

namespace exadevs::blocks {

enum class Discipline { fifo, lifo, priority };

template <class T, class Rank = double>
struct QueueOptions {
  std::size_t capacity = unlimited;
  Discipline discipline = Discipline::fifo;
  /// The item with the least goes first.
  Function<Rank(T)> priority = {};
  /// How long an item waits before it reneges.
  Time dr = Time::infinity();
  std::vector<T> contents = {};
  /// Requests that are open at the start: one for each idle server.
  std::size_t requests = 0;
};

namespace detail {

/// Waiting items, which can leave in order of service, in its reverse, or in order of arrival.
template <class T, class Rank>
class Line {
 public:
  struct Waiting {
    Time since;
    T item;
  };

  explicit Line(Discipline discipline) : discipline_(discipline) {}

  std::size_t size() const { return plain_.size() + ranked_.size(); }
  const Time& oldest() const {
    return ranked_.empty() ? plain_.front().since : ranked_.at(oldest_key()).since;
  }

  void add(Waiting waiting) { plain_.push_back(std::move(waiting)); }
  void add(Waiting waiting, const Rank& rank) {
    ranked_.emplace(Key(rank, serial_), std::move(waiting));
    ranks_.emplace_hint(ranks_.end(), serial_++, rank);
  }

  Waiting take_first() {
    return ranked_.empty() ? take_end(discipline_ == Discipline::fifo) : take(ranked_.begin());
  }
  Waiting take_last() {
    return ranked_.empty() ? take_end(discipline_ != Discipline::fifo) : take(--ranked_.end());
  }
  Waiting take_oldest() {
    return ranked_.empty() ? take_end(true) : take(ranked_.find(oldest_key()));
  }

  auto fields() { return std::tie(plain_, ranked_, ranks_, serial_); }

 private:
  using Key = std::pair<Rank, std::uint64_t>;

  Key oldest_key() const { return {ranks_.begin()->second, ranks_.begin()->first}; }

  Waiting take_end(bool front) {
    Waiting taken = std::move(front ? plain_.front() : plain_.back());
    front ? plain_.pop_front() : plain_.pop_back();
    return taken;
  }
  Waiting take(typename std::map<Key, Waiting>::iterator at) {
    ranks_.erase(at->first.second);
    return std::move(ranked_.extract(at).mapped());
  }

  Discipline discipline_;
  /// In order of arrival. A priority queue uses the two maps instead.
  std::deque<Waiting> plain_;
  std::map<Key, Waiting> ranked_;
  std::map<std::uint64_t, Rank> ranks_;
  std::uint64_t serial_ = 0;
};

/// What SimpleQueue and Queue share. A transition calls `clear` if it follows an output, then
/// `receive` if there is input, and `settle` last.
template <class T, class Rank>
class Queueing {
 public:
  explicit Queueing(QueueOptions<T, Rank> options)
      : line_(options.discipline), patience_(duration(options.dr)), requests_(options.requests) {
    require((options.discipline == Discipline::priority) == static_cast<bool>(options.priority),
            "the discipline 'priority' and a priority function go together");
    require(options.contents.size() <= saturated_sum(options.capacity, requests_),
            "the initial contents exceed the capacity");
    options_ = std::make_shared<const QueueOptions<T, Rank>>(std::move(options));
  }

  std::size_t size() const { return line_.size(); }
  bool is_sending() const { return !are_empty(dequeued_, reneged_, overflowed_); }
  const Time& until_reneging() const { return until_reneging_; }

  void fill(Context& context) {
    for (const T& item : options_->contents) admit(item, context);
    serve_requests(context);
  }

  template <class Ports>
  void send(Ports& ports) const {
    dequeued_.send_on(ports.dequeue);
    reneged_.send_on(ports.renege);
    overflowed_.send_on(ports.overflow);
  }
  void clear() {
    dequeued_.clear();
    reneged_.clear();
    overflowed_.clear();
  }

  /// `extra` requests lapse if nothing is there for them.
  template <class Ports>
  void receive(const Ports& ports, std::size_t extra, Context& context) {
    if (!ports.dr.empty()) patience_ = duration(ports.dr.back());
    requests_ = saturated_sum(requests_, ports.requestdequeue.size());
    for (const std::size_t count : ports.take) requests_ = saturated_sum(requests_, count);
    for (const T& item : ports.enqueue) admit(item, context, extra);
    serve_requests(context);
    serve(extra, context);
    for (std::size_t i = 0; i < ports.requestrenege.size() && size() != 0; ++i)
      renege(line_.take_last(), context);
  }

  std::size_t serve(std::size_t most, Context& context) {
    const std::size_t count = std::min(most, size());
    for (std::size_t i = 0; i < count; ++i) {
      auto [since, item] = line_.take_first();
      dequeued_.add(std::move(item));
      if (is_measuring(context)) measure_wait(context.now() - since);
    }
    return count;
  }

  void settle(Context& context) {
    until_reneging_ = Time::infinity();
    while (!patience_.is_infinite() && size() != 0) {
      if (Time left = line_.oldest() + patience_ - context.now(); left > 0) {
        until_reneging_ = std::move(left);
        break;
      }
      renege(line_.take_oldest(), context);
    }
    length_.set(size(), context);
  }

  void report(Results& results) const {
    set_count(results, "arrived", totals_.arrived);
    set_count(results, "dequeued", totals_.dequeued);
    set_count(results, "reneged", totals_.reneged);
    set_count(results, "overflowed", totals_.overflowed);
    set_count(results, "length", size());
    set_count(results, "max_length", length_.peak());
    length_.report_mean(results, "mean_length");
    if (totals_.dequeued == 0) return;
    results.set("mean_wait", (totals_.waited / Time(totals_.dequeued)).to_double());
    results.set("max_wait", totals_.longest_wait.to_double());
  }
  void show(StateFields& fields) const {
    fields.add("length", size());
    fields.add("requests", requests_);
  }
  auto fields() {
    return std::tie(line_, patience_, until_reneging_, requests_, dequeued_, reneged_, overflowed_,
                    length_, totals_);
  }

 private:
  using Waiting = typename Line<T, Rank>::Waiting;

  struct Totals {
    std::size_t arrived = 0;
    std::size_t dequeued = 0;
    std::size_t reneged = 0;
    std::size_t overflowed = 0;
    Time waited;
    Time longest_wait;
  };

  /// What is about to be served takes no room.
  void admit(const T& item, Context& context, std::size_t extra = 0) {
    const std::size_t counts = is_measuring(context) ? 1 : 0;
    totals_.arrived += counts;
    if (size() >= saturated_sum(saturated_sum(options_->capacity, requests_), extra)) {
      totals_.overflowed += counts;
      overflowed_.add(item);
    } else if (options_->priority) {
      line_.add({context.now(), item}, options_->priority(item, context));
    } else {
      line_.add({context.now(), item});
    }
  }

  void serve_requests(Context& context) {
    const std::size_t served = serve(requests_, context);
    if (requests_ != unlimited) requests_ -= served;
  }

  void measure_wait(const Time& wait) {
    ++totals_.dequeued;
    totals_.waited += wait;
    // A figure is no reason to split an exploration, which reports none.
    if (!is_uncertain(wait) && wait > totals_.longest_wait) totals_.longest_wait = wait;
  }

  void renege(Waiting waiting, const Context& context) {
    totals_.reneged += is_measuring(context) ? 1 : 0;
    reneged_.add(std::move(waiting.item));
  }

  std::shared_ptr<const QueueOptions<T, Rank>> options_;
  Line<T, Rank> line_;
  Time patience_;
  Time until_reneging_ = Time::infinity();
  std::size_t requests_;
  Outbox<T> dequeued_;
  Outbox<T> reneged_;
  Outbox<T> overflowed_;
  Level length_;
  Totals totals_;
};

}  // namespace detail
}  // namespace exadevs::blocks
