#pragma once

#include <exadevs/core/detail/pool.hpp>
#include <exadevs/core/model.hpp>

#include <concepts>
#include <string>
#include <utility>

namespace exadevs {

/// A handle to a component, or to some elements of an array of them. `handle->port` is the port
/// to give to `connect`.
template <class Ports>
class Component {
 public:
  const Ports* operator->() const { return &ports_; }

  std::size_t size() const { return selection_.count; }
  Component operator[](std::size_t element) const { return slice(element, element + 1); }
  /// The elements from `first` up to, and without, `last`.
  Component slice(std::size_t first, std::size_t last) const {
    return {ports_, selection_.slice(first, last), name_};
  }

 private:
  template <class>
  friend class Coupled;

  Component(Ports ports, const detail::Selection& selection, std::string name)
      : ports_(std::move(ports)), selection_(selection), name_(std::move(name)) {
    detail::PortAccess::select(ports_, selection_, name_);
  }

  Ports ports_;
  detail::Selection selection_;
  std::string name_;
};

template <class Ports>
class Coupled;

namespace detail {

template <class Ports>
const Coupled<Ports>& as_coupled(const Coupled<Ports>& model) {
  return model;
}

template <class M>
concept IsCoupled = requires(const M& model) {
  as_coupled(model);
};

template <class P>
concept IsPort = std::derived_from<P, Port>;

}  // namespace detail

/// A coupled model: components, and couplings between their ports and its own (`model->port`).
/// It is a value, and copies are cheap. Mistakes in it are reported, with its path, before it runs.
template <class Ports = NoPorts>
class Coupled {
 public:
  Coupled() : Coupled(Ports{}) {}
  explicit Coupled(Ports ports)
      : builder_(detail::PortAccess::interface(ports)),
        self_(std::move(ports), builder_.self(), "") {}

  const Ports* operator->() const { return self_.operator->(); }
  operator Model() const {
    return Model(builder_.network());
  }  // NOLINT(google-explicit-constructor)

  /// Adds an atomic or a coupled model.
  template <class M>
  auto add(const std::string& name, M model) {
    return add_copies({.name = name}, std::move(model));
  }

  /// Adds `count` copies of a model, named `name[0]`, `name[1]` and so on.
  template <class M>
  requires(!std::invocable<const M&, std::size_t>) auto add_array(const std::string& name,
                                                                  std::size_t count, M model) {
    return add_copies({.name = name, .count = count, .is_array = true}, std::move(model));
  }

  /// Adds the models `make(0)`, `make(1)` and so on, which must all have the same ports.
  /// An atomic one is made later, on the rank that owns it, so `make` must capture by value.
  template <std::invocable<std::size_t> Make>
  auto add_array(const std::string& name, std::size_t count, Make make) {
    using M = std::remove_cvref_t<std::invoke_result_t<Make&, std::size_t>>;
    detail::Member member{.name = name, .count = count, .is_array = true};
    if constexpr (detail::IsCoupled<M>) {
      if (count == 0)
        return add_coupled(std::move(member), decltype(detail::as_coupled(make(0)).empty())());
      const M first = make(0);
      member.networks.push_back(detail::as_coupled(first).builder_.network());
      for (std::size_t i = 1; i < count; ++i)
        member.networks.push_back(detail::as_coupled(make(i)).builder_.network());
      return add_coupled(std::move(member), detail::as_coupled(first));
    } else {
      return add_atomics<M>(std::move(member), std::move(make));
    }
  }

  /// Every sender reaches every receiver, `delay` later.
  template <detail::IsPort From, detail::IsPort To>
  void connect(const From& from, const To& to, const Time& delay = {}) {
    couple(from, to, detail::Pattern::all, delay);
  }

  /// Each sender reaches the receiver at its own position. With slices, this makes chains and
  /// grids.
  template <detail::IsPort From, detail::IsPort To>
  void connect_pairwise(const From& from, const To& to, const Time& delay = {}) {
    couple(from, to, detail::Pattern::pairwise, delay);
  }

  /// A message reaches the one receiver whose position its sender gave to `send_to`.
  template <detail::IsPort From, detail::IsPort To>
  void connect_addressed(const From& from, const To& to, const Time& delay = {}) {
    couple(from, to, detail::Pattern::addressed, delay);
  }

  /// Under classic semantics: of the imminent components, the first one named here goes first.
  /// The others follow in order of declaration; within an array, the lowest element goes first.
  void select(const std::vector<std::string>& order) { builder_.select(order); }

  /// Overrides `select` for when exactly these components are imminent.
  void select_if(const std::vector<std::string>& imminent, const std::string& chosen) {
    builder_.select_if(imminent, chosen);
  }

 private:
  template <class>
  friend class Coupled;

  static Coupled empty() { return {}; }

  template <class M>
  auto add_copies(detail::Member member, M model) {
    if constexpr (detail::IsCoupled<M>) {
      return add_coupled(std::move(member), detail::as_coupled(model));
    } else {
      return add_atomics<M>(std::move(member),
                            [model = std::move(model)](std::size_t) { return model; });
    }
  }

  template <class Inner>
  Component<Inner> add_coupled(detail::Member member, const Coupled<Inner>& model) {
    if (member.networks.empty()) member.networks.push_back(model.builder_.network());
    member.interface = model.builder_.network()->interface;
    return add_member(std::move(member), model.self_.ports_);
  }

  template <class M, class Make>
  auto add_atomics(detail::Member member, Make make) {
    using Does = detail::Behaviour<M>;
    using Inner = typename Does::Ports;
    std::optional<Inner> chosen;
    if constexpr (Does::chooses_ports) {
      chosen = Does::ports(make(0));
      member.interface = detail::PortAccess::interface(*chosen);
    } else {
      member.interface = detail::PortAccess::default_interface<Inner>();
    }
    member.atomics = std::make_shared<detail::AtomicsOf<M, Make>>(std::move(make), chosen);
    return add_member(std::move(member), chosen ? std::move(*chosen) : Inner{});
  }

  template <class Inner>
  Component<Inner> add_member(detail::Member member, Inner ports) {
    std::string name = member.name;
    return {std::move(ports), builder_.add(std::move(member)), std::move(name)};
  }

  template <class From, class To>
  void couple(const From& from, const To& to, detail::Pattern pattern, const Time& delay) {
    static_assert(std::is_same_v<typename From::value_type, typename To::value_type>,
                  "a coupling must join ports of the same message type");
    builder_.couple(detail::PortAccess::terminal(from), detail::PortAccess::terminal(to), pattern,
                    delay);
  }

  detail::NetworkBuilder builder_;
  Component<Ports> self_;
};

}  // namespace exadevs
