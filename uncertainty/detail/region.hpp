#pragma once

#include <exadevs/core/detail/bytes.hpp>
#include <exadevs/uncertainty/detail/bound.hpp>
#include <exadevs/uncertainty/detail/unknowns.hpp>

#include <functional>
#include <vector>

namespace exadevs::detail {

/// A convex set of values of the unknowns, never empty: the inputs that take one branch.
///
/// An unknown that nothing has narrowed costs nothing, and one that depends on no other an
/// interval. The rest are in a closed matrix of bounds on their differences, which answers at once.
/// Only constraints of other shapes need linear programming.
class Region {
 public:
  struct Own {
    Symbol symbol;
    Interval range;
  };

  explicit Region(const Unknowns& unknowns) : unknowns_(&unknowns) {}

  /// Tight, for any finite time.
  Interval range(const Time& form) const;
  bool allows(const Constraint& constraint) const;
  bool is_whole(const Time& form) const;

  enum class Effect { impossible, none, narrowed };
  /// An impossible constraint leaves the region as it was.
  Effect constrain(const Constraint& given);
  /// `range` must hold some value that `form` can have.
  void confine(const Time& form, const Interval& range);
  /// Adds an enclosed unknown. False if it is here already.
  bool declare(const Own& unknown);

  /// Forgets the other unknowns, but not what they imply. Equal regions then save equal bytes,
  /// unless they need linear programming.
  void keep(const std::function<bool(Symbol)>& is_kept);
  /// The same ranges, with nothing known of how the unknowns depend on one another.
  Region box() const;

  /// Those that are narrowed or declared here.
  std::vector<Symbol> symbols() const;
  /// Those that may depend on others.
  const std::vector<Symbol>& related() const { return related_; }

  const Unknowns& unknowns() const { return *unknowns_; }
  void save(Writer& out) const;
  void load(Reader& in);

 private:
  /// Bounds x(i) - x(j), where x(0) is zero and x(k) is related_[k - 1]. Each new unknown's entries
  /// follow those before it.
  static std::size_t position(std::size_t i, std::size_t j) {
    return i >= j ? i * i + j : j * j + j + 1 + i;
  }
  const Bound& at(std::size_t i, std::size_t j) const { return matrix_[position(i, j)]; }
  Bound& at(std::size_t i, std::size_t j) { return matrix_[position(i, j)]; }
  bool is_informative(std::size_t i, std::size_t j) const { return at(i, j) < at(i, 0) + at(0, j); }
  /// 0 for an unknown outside the matrix.
  std::size_t index_of(Symbol symbol) const;
  const Interval& own_range(Symbol symbol) const;
  Interval range_at(std::size_t index) const;

  Bound upper(const Time& form, bool is_negated) const;
  Bound by_simplex(std::span<const Term> terms, bool is_negated) const;
  Constraint rounded(const Constraint& constraint) const;
  std::size_t relate(Symbol symbol);
  void tighten(std::size_t i, std::size_t j, Bound bound);
  void set_own(Symbol symbol, Interval range);
  void select(const std::vector<std::size_t>& indices);
  void eliminate(Symbol symbol);
  void drop_redundant_rows();

  const Unknowns* unknowns_;
  /// In ascending order of symbol.
  std::vector<Own> own_;
  std::vector<Symbol> related_;
  std::vector<Bound> matrix_{Bound{}};
  std::vector<Constraint> rows_;
};

}  // namespace exadevs::detail
