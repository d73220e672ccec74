#pragma once

#include <exadevs/core/detail/ids.hpp>
#include <exadevs/core/random.hpp>
#include <exadevs/time/time.hpp>

#include <functional>
#include <string>
#include <string_view>

namespace exadevs {

namespace detail {
class FlatModel;
}

/// Which atomic model this is.
class Identity {
 public:
  Identity(const detail::FlatModel& model, detail::AtomicId id) : model_(&model), id_(id) {}

  /// The path from the top model, such as `line.servers[3]`.
  std::string path() const;
  /// The position in the nearest enclosing array, or 0 outside any.
  std::size_t index() const;
  /// The position among all atomic models, in depth-first order of declaration.
  std::uint32_t id() const { return id_; }

 private:
  const detail::FlatModel* model_;
  detail::AtomicId id_;
};

namespace detail {
/// Where an atomic model is in its random stream.
struct Stream {
  std::uint64_t key = 0;
  std::uint64_t blocks = 0;
};

/// What a run offers to all of its models.
struct Surroundings {
  Time warm_up;
  std::function<void(const Identity&, std::string_view)> take_note = {};
};
}  // namespace detail

/// What a transition function may ask for as its last parameter.
template <class T>
class BasicContext : public Identity {
 public:
  BasicContext(Identity identity, const T& now, std::uint64_t seed, detail::Stream& stream,
               const detail::Surroundings& surroundings)
      : Identity(identity),
        now_(now),
        surroundings_(surroundings),
        random_(seed, stream.key, stream.blocks) {}

  const T& now() const { return now_; }
  Random& random() { return random_; }
  /// Statistics should leave out what happens before this time.
  const Time& warm_up() const { return surroundings_.warm_up; }
  /// In a transition: hands bytes to the run's recorders, which get those of all ranks in order.
  void note(std::string_view bytes) const {
    if (surroundings_.take_note) surroundings_.take_note(*this, bytes);
  }

 private:
  const T& now_;
  const detail::Surroundings& surroundings_;
  Random random_;
};

using Context = BasicContext<Time>;

}  // namespace exadevs
