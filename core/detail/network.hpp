#pragma once

#include <exadevs/core/detail/ids.hpp>
#include <exadevs/core/detail/value_type.hpp>
#include <exadevs/time/time.hpp>

#include <memory>
#include <string>
#include <vector>

// A coupled model as it was declared. An array or a coupling pattern is one entry whatever its
// size, so every rank can hold the whole description and still build only its own atomics.
namespace exadevs::detail {

struct PortInfo {
  std::string name;
  const ValueType* type = nullptr;
  bool halts = false;
  /// Null where input files use the default of the type.
  std::shared_ptr<const InputParser> parser = {};
};

struct Interface {
  std::vector<PortInfo> inputs;
  std::vector<PortInfo> outputs;
};

class PoolBase;

/// Makes the atomic models of one component or array, on the rank that owns them.
class Atomics {
 public:
  struct Batch {
    Index last_element;
    /// The id of element 0, and the key of the group.
    AtomicId first_id;
    std::uint64_t key;
    Index route;
  };

  Atomics(const ValueType& state, const std::type_info& time) : state_(state), time_(time) {}
  virtual ~Atomics() = default;

  const ValueType& state() const { return state_; }
  const std::type_info& time() const { return time_; }

  /// An empty pool that suits all Atomics of the same state type and interface.
  virtual std::unique_ptr<PoolBase> make_pool() const = 0;
  /// Adds the elements from `element` on; if making one throws, `element` is left at it.
  virtual void append(PoolBase& pool, const Batch& batch, Index& element) const = 0;

 private:
  const ValueType& state_;
  const std::type_info& time_;
};

struct Network;

struct Member {
  std::string name;
  std::uint64_t serial = 0;
  std::uint64_t count = 1;
  bool is_array = false;
  std::shared_ptr<const Interface> interface = {};
  /// Null for coupled members, which have a network for each element or one for all.
  std::shared_ptr<const Atomics> atomics = {};
  std::vector<std::shared_ptr<const Network>> networks = {};
};

/// The elements of a member that a handle stands for.
struct Selection {
  /// `none` is the coupled model itself.
  Index member = none;
  /// Tells a handle of this model from one that another model returned.
  std::uint64_t serial = 0;
  std::uint64_t first = 0;
  std::uint64_t count = 1;
  /// False once it, or a selection that it was cut from, has passed its parent's bounds.
  bool in_bounds = true;

  Selection slice(std::uint64_t from, std::uint64_t to) const {
    return {member, serial, first + from, to - from, in_bounds && from <= to && to <= count};
  }
};

struct End : Selection {
  Index port = none;
  bool is_output = false;
};

enum class Pattern { all, pairwise, addressed };

struct Coupling {
  End from;
  End to;
  Pattern pattern = Pattern::all;
  Time delay;
};

/// Whom SELECT picks when exactly these members are imminent.
struct SelectFlag {
  /// Ascending.
  std::vector<Index> imminent;
  Index chosen;
};

struct Network {
  Network() = default;
  Network(const Network&) = default;
  Network& operator=(const Network&) = delete;
  /// Frees nested networks in a loop: recursion would overflow the stack on a deep model.
  ~Network();

  std::uint64_t serial = 0;
  std::shared_ptr<const Interface> interface;
  std::vector<Member> members;
  std::vector<Coupling> couplings;
  /// SELECT tries the flags, then these members in turn, then the order of declaration.
  std::vector<Index> priority;
  std::vector<SelectFlag> flags;
  /// The first mistake made in declaring it, reported once the model's path is known.
  std::string fault;
};

/// A port of a handle: where it is, and what error messages call it.
struct Terminal {
  End end;
  std::string owner;
  std::string name;
};

/// Declares a network. Copies share it until one of them changes it.
class NetworkBuilder {
 public:
  explicit NetworkBuilder(std::shared_ptr<const Interface> interface);

  Selection self() const { return {.serial = network_->serial}; }
  std::shared_ptr<const Network> network() const { return network_; }

  Selection add(Member member);
  void couple(const Terminal& from, const Terminal& to, Pattern pattern, const Time& delay);
  void select(const std::vector<std::string>& order);
  void select_if(const std::vector<std::string>& imminent, const std::string& chosen);

 private:
  Network& edit();
  void complain(const std::string& fault);
  std::vector<Index> members_named(const std::vector<std::string>& names);

  std::shared_ptr<Network> network_;
};

}  // namespace exadevs::detail
