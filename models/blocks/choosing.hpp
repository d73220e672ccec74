#pragma once

#include <exadevs/blocks/detail/parts.hpp>

#include <set>

// The routing blocks that choose among several paths, which count from 0.
namespace exadevs::blocks {

/// Paths are numbered ports, or else the elements of an array behind an addressed coupling.
struct Paths {
  std::size_t count = 2;
  bool are_elements = false;

  std::size_t ports() const { return are_elements ? 0 : count; }
};

namespace detail {

inline Paths checked(const Paths& paths) {
  require(paths.count != 0 && paths.count <= 100'000'000,
          "the number of paths must be from 1 to 100,000,000");
  return paths;
}

/// Counts round the paths, in either direction.
inline std::size_t path_of(std::int64_t selected, std::size_t paths) {
  const auto count = static_cast<std::int64_t>(paths);
  return static_cast<std::size_t>((selected % count + count) % count);
}

}  // namespace detail

template <class T, class W = detail::Typed>
class ChooseInput {
 public:
  struct Ports {
    std::vector<detail::In<T, W>> inputs;
    detail::In<std::int64_t, W> select{"select"};
    detail::Out<T, W> output{"output"};
    detail::Out<T, W> rejected{"rejected"};
  };

  explicit ChooseInput(std::size_t inputs = 2, std::int64_t selected = 0)
      : paths_(detail::checked({inputs}).count), selected_(detail::path_of(selected, inputs)) {}

  Ports ports() const { return {detail::numbered<detail::In<T, W>>("input", paths_)}; }

  Time time_advance() const { return detail::until_sent(chosen_, rejected_); }
  void output(Ports& ports) const {
    chosen_.send_on(ports.output);
    rejected_.send_on(ports.rejected);
  }
  void internal() {
    chosen_.clear();
    rejected_.clear();
  }
  void external(const Ports& ports) {
    if (!ports.select.empty()) selected_ = detail::path_of(ports.select.back(), paths_);
    for (std::size_t path = 0; path < paths_; ++path) {
      for (const T& item : ports.inputs[path]) (path == selected_ ? chosen_ : rejected_).add(item);
    }
  }

  void show(StateFields& fields) const { fields.add("selected", selected_); }
  auto fields() { return std::tie(selected_, chosen_, rejected_); }

 private:
  std::size_t paths_;
  std::size_t selected_;
  detail::Outbox<T> chosen_;
  detail::Outbox<T> rejected_;
};

template <class T, class W = detail::Typed>
class ChooseOutput {
 public:
  struct Ports {
    std::vector<detail::Out<T, W>> outputs;
    detail::In<T, W> input{"input"};
    detail::In<std::int64_t, W> select{"select"};
    detail::Out<T, W> output{"output"};
  };

  /// `route` sees an item and the selected path, and gives the item's path.
  explicit ChooseOutput(const Paths& paths = {}, std::int64_t selected = 0,
                        Function<std::int64_t(T, std::size_t)> route = {})
      : paths_(detail::checked(paths)),
        route_(std::move(route)),
        selected_(detail::path_of(selected, paths.count)) {}

  Ports ports() const { return {detail::numbered<detail::Out<T, W>>("output", paths_.ports())}; }

  Time time_advance() const { return detail::until_sent(routed_); }
  void output(Ports& ports) const {
    for (const auto& [path, item] : routed_)
      paths_.are_elements ? ports.output.send_to(path, item) : ports.outputs[path].send(item);
  }
  void internal() { routed_.clear(); }
  void external(const Ports& ports, Context& context) {
    const bool are_paired = ports.select.size() == ports.input.size();
    if (!ports.select.empty()) select(ports.select.back());
    for (std::size_t i = 0; i < ports.input.size(); ++i) {
      const T& item = ports.input[i];
      if (are_paired) select(ports.select[i]);
      if (route_) select(route_(item, selected_, context));
      routed_.emplace_back(selected_, item);
    }
  }

  void show(StateFields& fields) const { fields.add("selected", selected_); }
  auto fields() { return std::tie(selected_, routed_); }

 private:
  void select(std::int64_t path) { selected_ = detail::path_of(path, paths_.count); }

  Paths paths_;
  Function<std::int64_t(T, std::size_t)> route_;
  std::size_t selected_;
  std::vector<std::pair<std::size_t, T>> routed_;
};

enum class Policy { longest_idle, shortest_idle, lowest };

struct PickOptions {
  Paths paths = {};
  Policy policy = Policy::longest_idle;
  /// The paths that start busy.
  std::vector<std::size_t> busy = {};
  /// The last path is never busy, and is picked only when all the others are.
  bool fallback = false;
};

/// `Freed` is the type of the messages that free a path; their values do not matter.
template <class T, class Freed = T, class W = detail::Typed>
class Pick {
 public:
  struct Ports {
    std::vector<detail::In<Freed, W>> inputs;
    detail::In<T, W> claim{"claim"};
    detail::In<std::size_t, W> release{"release"};
    detail::Out<std::int64_t, W> output{"output"};
    detail::Out<T, W> item{"item"};
    detail::Out<bool, W> free{"free"};
    detail::Out<T, W> blocked{"blocked"};
  };

  explicit Pick(const PickOptions& options = {})
      : paths_(detail::checked(options.paths)),
        policy_(options.policy),
        has_fallback_(options.fallback),
        is_busy_(paths_.count, 1) {
    const std::set<std::size_t> busy(options.busy.begin(), options.busy.end());
    for (const std::size_t path : busy) check(path);
    for (std::size_t path = 0; path < paths_.count; ++path) {
      if (!busy.contains(path)) release(path);
    }
  }

  Ports ports() const { return {detail::numbered<detail::In<Freed, W>>("input", paths_.ports())}; }

  Time time_advance() const { return freed_ != 0 ? Time() : detail::until_sent(picked_, blocked_); }
  void output(Ports& ports) const {
    for (const auto& [path, item] : picked_) {
      ports.output.send(static_cast<std::int64_t>(path));
      ports.item.send_to(path, item);
    }
    for (std::size_t i = 0; i < freed_; ++i) ports.free.send(true);
    blocked_.send_on(ports.blocked);
  }
  void internal() {
    picked_.clear();
    blocked_.clear();
    freed_ = 0;
  }
  void external(const Ports& ports) {
    for (std::size_t path = 0; path < ports.inputs.size(); ++path) {
      if (!ports.inputs[path].empty()) release(path);
    }
    for (const std::size_t path : ports.release) release(check(path));
    for (const T& item : ports.claim) claim(item);
  }

  void show(StateFields& fields) const { fields.add("free", free_.size()); }
  auto fields() { return std::tie(is_busy_, free_, serial_, freed_, picked_, blocked_); }

 private:
  std::size_t check(std::size_t path) const {
    detail::require(path < paths_.count, "there is no such path; they count from 0");
    return path;
  }

  void release(std::size_t path) {
    if (is_busy_[path] == 0 || (has_fallback_ && path + 1 == paths_.count)) return;
    is_busy_[path] = 0;
    ++freed_;
    if (policy_ != Policy::lowest) serial_ += policy_ == Policy::longest_idle ? 1 : -1;
    free_.emplace(serial_, path);
  }

  void claim(const T& item) {
    if (!free_.empty()) {
      const std::size_t path = free_.extract(free_.begin()).value().second;
      is_busy_[path] = 1;
      picked_.emplace_back(path, item);
    } else if (has_fallback_) {
      picked_.emplace_back(paths_.count - 1, item);
    } else {
      blocked_.add(item);
    }
  }

  Paths paths_;
  Policy policy_;
  bool has_fallback_;
  std::vector<std::uint8_t> is_busy_;
  /// The next to be picked comes first.
  std::set<std::pair<std::int64_t, std::size_t>> free_;
  std::int64_t serial_ = 0;
  /// Paths that have become free, and have not been announced.
  std::size_t freed_ = 0;
  std::vector<std::pair<std::size_t, T>> picked_;
  detail::Outbox<T> blocked_;
};

}  // namespace exadevs::blocks
