#pragma once

#include "cast.hpp"

#include <span>

namespace exadevs::compat {

/// The memory of the members that a model's class adds to its state. C++ cannot list them, so they
/// are taken as words, of which any that could be an address is one.
class Footprint {
 public:
  explicit Footprint(const std::shared_ptr<AtomicInterface>& model);

  /// The whole object. Empty unless std::make_shared made it.
  std::span<char> object() const { return object_; }
  /// Whether the members point to nothing but the model and its ports.
  bool is_self_contained() const;

  void remember() { before_.assign(members_.begin(), members_.end()); }
  /// What has changed since remember(); nothing if that includes an address.
  std::optional<std::string> changes() const;
  void apply(std::string_view changes) const;

 private:
  bool is_own(std::uintptr_t address) const;

  const AtomicInterface& model_;
  std::span<char> object_;
  std::span<char> members_;
  std::string before_;
};

/// Which actors must stay with main() on rank 0: those whose state is not portable and, unless
/// `is_trusted`, those that point elsewhere or that something else points to.
std::vector<bool> find_homebound(const Cast& cast, bool is_trusted);

}  // namespace exadevs::compat
