#pragma once

#include <cadmium/exception.hpp>

#include <deque>
#include <queue>

// NOLINTBEGIN(readability-identifier-naming): the names are Cadmium's.
namespace cadmium::celldevs {

/// The states that a cell has still to send, and when.
template <class S>
struct OutputQueue {
  virtual ~OutputQueue() = default;

  virtual void addToQueue(S state, double when) = 0;
  /// Infinite and null if there is none.
  [[nodiscard]] virtual double nextTime() const = 0;
  virtual const std::shared_ptr<const S>& nextState() const = 0;
  virtual void pop() = 0;

  static std::unique_ptr<OutputQueue> newOutputQueue(const std::string& delay);
};

}  // namespace cadmium::celldevs
// NOLINTEND(readability-identifier-naming)

namespace exadevs::compat {

/// Which waiting states a new one cancels.
enum class Cancels { all, simultaneous, simultaneous_and_later };

template <class S, Cancels Rule>
class DelayQueue : public cadmium::celldevs::OutputQueue<S> {
 public:
  void addToQueue(S state, double when) override {
    auto first = waiting_.begin();
    auto last = waiting_.end();
    if (Rule != Cancels::all) {
      const auto later = [when](const Entry& entry) { return entry.first > when; };
      const auto sooner = std::partition_point(first, last, later);
      last = sooner != last && sooner->first == when ? sooner + 1 : sooner;
      if (Rule == Cancels::simultaneous) first = sooner;
    }
    waiting_.emplace(waiting_.erase(first, last), when,
                     std::make_shared<const S>(std::move(state)));
  }

  [[nodiscard]] double nextTime() const override { return next().first; }
  const std::shared_ptr<const S>& nextState() const override { return next().second; }
  void pop() override {
    if (!waiting_.empty()) waiting_.pop_back();
  }

 private:
  using Entry = std::pair<double, std::shared_ptr<const S>>;

  const Entry& next() const { return waiting_.empty() ? nothing_ : waiting_.back(); }

  /// Latest first.
  std::vector<Entry> waiting_;
  Entry nothing_{never, nullptr};
};

}  // namespace exadevs::compat

namespace cadmium::celldevs {

template <class S>
using InertialOutputQueue = exadevs::compat::DelayQueue<S, exadevs::compat::Cancels::all>;
template <class S>
using TransportOutputQueue = exadevs::compat::DelayQueue<S, exadevs::compat::Cancels::simultaneous>;
template <class S>
using HybridOutputQueue =
    exadevs::compat::DelayQueue<S, exadevs::compat::Cancels::simultaneous_and_later>;

template <class S>
std::unique_ptr<OutputQueue<S>> OutputQueue<S>::newOutputQueue(const std::string& delay) {
  if (delay == "inertial") return std::make_unique<InertialOutputQueue<S>>();
  if (delay == "transport") return std::make_unique<TransportOutputQueue<S>>();
  if (delay == "hybrid") return std::make_unique<HybridOutputQueue<S>>();
  throw CadmiumModelException("delay type function not implemented",
                              "'" + delay + "' is not inertial, transport or hybrid");
}

}  // namespace cadmium::celldevs
