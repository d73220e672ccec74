#pragma once

#include <exadevs/blocks/detail/effect.hpp>
#include <exadevs/blocks/detail/parts.hpp>

#include <map>
#include <memory>
#include <optional>

namespace exadevs::blocks {

template <class T, class Result = T, class W = detail::Typed>
class Transformer {
 public:
  struct Ports {
    detail::In<T, W> input{"input"};
    detail::Out<Result, W> transformed{"transformed"};
    detail::Out<T, W> original{"original"};
  };

  /// The function's second argument is the time since the item before.
  explicit Transformer(Function<Result(T, Time)> function) : function_(std::move(function)) {}

  Time time_advance() const { return detail::until_sent(originals_); }
  void output(Ports& ports) const {
    results_.send_on(ports.transformed);
    originals_.send_on(ports.original);
  }
  void internal() {
    results_.clear();
    originals_.clear();
  }
  void external(const Ports& ports, Time elapsed, Context& context) {
    for (const T& item : ports.input) {
      results_.add(function_(item, std::exchange(elapsed, 0), context));
      originals_.add(item);
    }
  }

  void show(StateFields& fields) const { fields.add("sending", originals_.size()); }
  auto fields() { return std::tie(results_, originals_); }

 private:
  Function<Result(T, Time)> function_;
  detail::Outbox<Result> results_;
  detail::Outbox<T> originals_;
};

template <class Key, class Result, class Less = std::less<Key>, class W = detail::Typed>
class LookupTable : public Transformer<Key, Result, W> {
 public:
  using Table = std::map<Key, Result, Less>;

  explicit LookupTable(Table table, std::optional<Result> fallback = {})
      : Transformer<Key, Result, W>(
            [table = std::make_shared<const Table>(std::move(table)), fallback](const Key& key) {
              if (const auto found = table->find(key); found != table->end()) return found->second;
              if (fallback) return *fallback;
              throw std::out_of_range("the table has no key " + detail::text_of(key) +
                                      ", and no default");
            }) {}
};

template <class T, class W = detail::Typed>
class Pack {
 public:
  struct Ports {
    detail::In<T, W> input{"input"};
    detail::In<Signal, W> release{"release"};
    detail::Out<std::vector<T>, W> output{"output"};
  };

  /// `finished` sees each item as it is added, and how many the package then has.
  explicit Pack(std::size_t size = unlimited, Function<bool(T, std::size_t)> finished = {})
      : size_(size), finished_(std::move(finished)) {
    detail::require(size != 0, "the size of a package must be at least 1");
  }

  Time time_advance() const { return detail::until_sent(packages_); }
  void output(Ports& ports) const { packages_.send_on(ports.output); }
  void internal() { packages_.clear(); }
  void external(const Ports& ports, Context& context) {
    for (const T& item : ports.input) {
      open_.push_back(item);
      if (open_.size() == size_ || (finished_ && finished_(item, open_.size(), context))) close();
    }
    if (!ports.release.empty() && !open_.empty()) close();
  }

  void show(StateFields& fields) const { fields.add("items", open_.size()); }
  auto fields() { return std::tie(open_, packages_); }

 private:
  void close() { packages_.add(std::exchange(open_, {})); }

  std::size_t size_;
  Function<bool(T, std::size_t)> finished_;
  std::vector<T> open_;
  detail::Outbox<std::vector<T>> packages_;
};

template <class T, class W = detail::Typed>
class Unpack {
 public:
  struct Ports {
    detail::In<std::vector<T>, W> input{"input"};
    detail::Out<T, W> output{"output"};
  };

  Time time_advance() const { return detail::until_sent(items_); }
  void output(Ports& ports) const { items_.send_on(ports.output); }
  void internal() { items_.clear(); }
  void external(const Ports& ports) {
    for (const std::vector<T>& package : ports.input) {
      for (const T& item : package) items_.add(item);
    }
  }

  void show(StateFields& fields) const { fields.add("sending", items_.size()); }
  auto fields() { return std::tie(items_); }

 private:
  detail::Outbox<T> items_;
};

}  // namespace exadevs::blocks
