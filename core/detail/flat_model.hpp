#pragma once

#include <exadevs/core/detail/network.hpp>

#include <memory>
#include <span>
#include <string>
#include <vector>

namespace exadevs::detail {

/// One instance of a coupled model. Scope 0 is the top model.
struct Scope {
  const Network* network = nullptr;
  Index parent = none;
  Index member = none;
  Index element = 0;
  /// Where the groups and scopes of its members are listed in FlatModel::children.
  Index first_child = 0;
  Range atomics = {};
  std::uint64_t key = 0;
};

/// One atomic component or one array of them. Groups are in order of their ids.
struct Group {
  const Member* member = nullptr;
  Index scope = 0;
  Range atomics = {};
  /// A hash of the path, from which the elements' random streams derive.
  std::uint64_t key = 0;
};

/// One port of consecutive atomics of a group, or a port of the top model (group `none`).
struct Span {
  Index group = none;
  Range atomics = {};
  Index port = 0;
};

/// Destinations that a message reaches after one and the same delay.
struct Fan {
  enum class Kind {
    spread,  ///< every atomic of `targets`
    exit,    ///< the top model's output ports in `targets`
    halt,    ///< every rank
    pair,    ///< the element of the one target that has the sender's position
    pick,    ///< the element of the one target that the message addresses
    branch,  ///< the fans of the coupled element that the message addresses
  };
  Kind kind = Kind::spread;
  /// An index into FlatModel::delays.
  Index delay = 0;
  /// Indices into FlatModel::spans; for a branch, into FlatModel::branches.
  Range targets = {};
  Index bundle = 0;

  bool leads_to_atomics() const {
    return kind == Kind::spread || kind == Kind::pair || kind == Kind::pick;
  }
};

/// Senders that share their destinations, so that N senders and M receivers cost N + M.
struct Bundle {
  Range sources = {};
  /// The fans that every message enters; those from `direct.last` to `last_fan` lie behind
  /// branches.
  Range direct = {};
  Index last_fan = 0;
  const ValueType* type = nullptr;
};

/// A model with its hierarchy resolved. It grows with the declarations, not with array sizes.
class FlatModel {
 public:
  /// Throws ModelError if the model is ill-formed.
  explicit FlatModel(std::shared_ptr<const Network> top);

  Index size() const { return scopes.front().atomics.last; }
  const Interface& interface() const { return *top_->interface; }
  /// The number of one of the top model's inputs. Throws InputError, with a suggestion.
  Index input_named(std::string_view name) const;
  const std::type_info& time_type() const;
  /// A hash of the paths, ports and couplings.
  std::uint64_t fingerprint() const;

  std::span<const Span> spans_in(Range range) const {
    return {spans.data() + range.first, range.size()};
  }
  bool from_outside(const Bundle& bundle) const {
    return spans[bundle.sources.first].group == none;
  }
  /// The group of an atomic member, or the scope of a coupled member's first element.
  Index child(Index scope, Index member) const {
    return children[scopes[scope].first_child + member];
  }

  /// All the atomics at or below one member.
  Range atomics_of(Index scope, Index member) const;
  const Group& group_of(AtomicId id) const;
  /// A hash of the atomic's path.
  static std::uint64_t key_of(const Group& group, AtomicId id);
  std::string path(AtomicId id) const;
  std::string scope_path(Index scope) const;
  /// For error messages: "model 'a.b'" or "the top model", with a very long path shortened.
  static std::string describe(const std::string& path);
  std::string fault_text(AtomicId id, const std::string& time, const std::string& cause) const;

  std::vector<Scope> scopes;
  std::vector<Index> children;
  std::vector<Group> groups;

  std::vector<Bundle> bundles;
  std::vector<Fan> fans;
  std::vector<Span> spans;
  /// The fans of each element of each branch.
  std::vector<Range> branches;
  /// Ascending, and the first is zero.
  std::vector<Time> delays;

 private:
  void number_atomics();
  void open_scope(Index scope, AtomicId first);
  void check_time_types() const;

  std::shared_ptr<const Network> top_;
};

/// Fills in the bundles, fans, spans, branches and delays.
void resolve_couplings(FlatModel& model);

}  // namespace exadevs::detail
