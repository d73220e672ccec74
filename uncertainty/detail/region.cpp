#include <exadevs/core/detail/codec.hpp>
#include <exadevs/uncertainty/detail/region.hpp>
#include <exadevs/uncertainty/detail/simplex.hpp>

#include <numeric>

namespace exadevs::detail {
namespace {

Bound upper_of(const Interval& range) { return {range.upper, range.upper_open}; }
Bound negated_lower_of(const Interval& range) { return {-range.lower, range.lower_open}; }

/// `weight` is not zero, and its sign does not matter.
Bound scaled(const Bound& bound, const Time& weight) {
  if (weight == 1 || weight == -1) return bound;
  return {bound.value * (weight.is_negative() ? -weight : weight), bound.is_strict};
}

bool is_difference(const Term& a, const Term& b) { return a.coefficient == -b.coefficient; }

Time coefficient_of(const Time& form, Symbol symbol) {
  for (const Term& term : terms_of(form)) {
    if (term.symbol == symbol) return term.coefficient;
  }
  return {};
}

template <class Owns>
auto find_own(Owns& owns, Symbol symbol) {
  return std::partition_point(owns.begin(), owns.end(),
                              [symbol](const Region::Own& own) { return own.symbol < symbol; });
}

}  // namespace

std::size_t Region::index_of(Symbol symbol) const {
  const auto found = std::find(related_.begin(), related_.end(), symbol);
  return found == related_.end() ? 0 : static_cast<std::size_t>(found - related_.begin()) + 1;
}

const Interval& Region::own_range(Symbol symbol) const {
  const auto own = find_own(own_, symbol);
  return own != own_.end() && own->symbol == symbol ? own->range
                                                    : unknowns_->declared.at(symbol).range;
}

Interval Region::range_at(std::size_t index) const {
  return {-at(0, index).value, at(index, 0).value, at(0, index).is_strict, at(index, 0).is_strict};
}

Bound Region::upper(const Time& form, bool is_negated) const {
  Bound sum{is_negated ? -known_part(form) : known_part(form)};
  match_scale(sum.value, unknowns_->tick);
  const auto rises = [is_negated](const Term& term) {
    return term.coefficient.is_negative() == is_negated;
  };
  std::size_t related = 0;
  // The last related term that rises and the last that falls, as indices into the matrix.
  std::size_t up = 0;
  std::size_t down = 0;
  const Term* last = nullptr;
  bool fits_matrix = rows_.empty();
  for (const Term& term : terms_of(form)) {
    if (const std::size_t index = index_of(term.symbol)) {
      (rises(term) ? up : down) = index;
      fits_matrix &= ++related == 1 || (related == 2 && is_difference(*last, term));
      last = &term;
    } else {
      const Interval& range = own_range(term.symbol);
      sum = sum + scaled(rises(term) ? upper_of(range) : negated_lower_of(range), term.coefficient);
    }
  }
  if (last == nullptr) return sum;
  return sum + (fits_matrix ? scaled(at(up, down), last->coefficient)
                            : by_simplex(terms_of(form), is_negated));
}

/// Of the terms whose unknowns are in the matrix.
Bound Region::by_simplex(std::span<const Term> terms, bool is_negated) const {
  const std::size_t size = related_.size();
  const auto dense = [&](std::span<const Term> sparse, bool negates) {
    std::vector<Time> coefficients(size);
    for (const auto& [symbol, coefficient] : sparse) {
      if (const std::size_t index = index_of(symbol))
        coefficients[index - 1] = negates ? -coefficient : coefficient;
    }
    return coefficients;
  };
  std::vector<Inequality> rows;
  const auto add_entry = [&](std::size_t i, std::size_t j) {
    std::vector<Time> coefficients(size);
    if (i != 0) coefficients[i - 1] = 1;
    if (j != 0) coefficients[j - 1] = -1;
    rows.push_back({std::move(coefficients), at(i, j)});
  };
  for (std::size_t i = 1; i <= size; ++i) {
    add_entry(i, 0);
    add_entry(0, i);
  }
  for (std::size_t i = 1; i <= size; ++i) {
    for (std::size_t j = 1; j <= size; ++j) {
      if (i != j && is_informative(i, j)) add_entry(i, j);
    }
  }
  for (const Constraint& row : rows_)
    rows.push_back({dense(terms_of(row.form), false), {-known_part(row.form), row.is_strict}});
  return maximise(dense(terms, is_negated), rows);
}

Interval Region::range(const Time& form) const {
  if (!TimeAccess::is_uncertain(form)) return {form};
  Bound most = upper(form, false);
  const Bound least = upper(form, true);
  return {-least.value, std::move(most.value), least.is_strict, most.is_strict};
}

bool Region::allows(const Constraint& constraint) const {
  const Bound room = upper(constraint.form, true);
  return !(room + Bound{{}, constraint.is_strict} < Bound{});
}

bool Region::is_whole(const Time& form) const {
  const auto is_whole_term = [this](const Term& term) {
    return unknowns_->is_whole(term.symbol) && term.coefficient.is_integer();
  };
  return std::ranges::all_of(terms_of(form), is_whole_term) && known_part(form).is_integer();
}

/// Where the unknowns' part can only be whole, the same constraint with a whole bound.
Constraint Region::rounded(const Constraint& constraint) const {
  const std::span<const Term> terms = terms_of(constraint.form);
  if (terms.empty() || !unknowns_->is_whole(terms.front().symbol)) return constraint;
  const Time limit = -known_part(constraint.form);
  const Time part = constraint.form + limit;
  if (!is_whole(part)) return constraint;
  return not_after(part, constraint.is_strict && limit.is_integer() ? limit - 1 : limit.floor());
}

Region::Effect Region::constrain(const Constraint& given) {
  const Constraint constraint = rounded(given);
  const auto& [form, is_strict] = constraint;
  if (!(Bound{{}, is_strict} < upper(form, false))) return Effect::none;
  if (!allows(constraint)) return Effect::impossible;

  const std::span<const Term> terms = terms_of(form);
  std::size_t up = 0;
  std::size_t down = 0;
  for (const Term& term : terms) (term.coefficient.is_negative() ? down : up) = relate(term.symbol);
  if (terms.size() == 1 || (terms.size() == 2 && is_difference(terms[0], terms[1]))) {
    const Time& weight = terms[0].coefficient;
    tighten(up, down,
            scaled({-known_part(form), is_strict}, weight == 1 || weight == -1 ? 1 : 1 / weight));
  } else {
    rows_.push_back(constraint);
  }
  return Effect::narrowed;
}

void Region::confine(const Time& form, const Interval& range) {
  constrain({form - range.upper, range.upper_open});
  constrain({range.lower - form, range.lower_open});
}

std::size_t Region::relate(Symbol symbol) {
  if (const std::size_t index = index_of(symbol)) return index;
  const Bound most = upper_of(own_range(symbol));
  const Bound least = negated_lower_of(own_range(symbol));
  if (const auto own = find_own(own_, symbol); own != own_.end() && own->symbol == symbol)
    own_.erase(own);
  related_.push_back(symbol);
  const std::size_t index = related_.size();
  matrix_.resize((index + 1) * (index + 1));
  for (std::size_t other = 0; other < index; ++other) {
    at(index, other) = most + at(0, other);
    at(other, index) = at(other, 0) + least;
  }
  match_scale(at(index, index).value, unknowns_->tick);
  return index;
}

/// Keeps the matrix closed: every path that the new bound shortens goes through it once.
void Region::tighten(std::size_t i, std::size_t j, Bound bound) {
  match_scale(bound.value, unknowns_->tick);
  for (std::size_t from = 0; from <= related_.size(); ++from) {
    const Bound head = at(from, i) + bound;
    if (!(head < at(from, j))) continue;
    for (std::size_t to = 0; to <= related_.size(); ++to) {
      if (Bound path = head + at(j, to); path < at(from, to)) at(from, to) = std::move(path);
    }
  }
}

bool Region::declare(const Own& unknown) {
  const auto place = find_own(own_, unknown.symbol);
  if (index_of(unknown.symbol) != 0 || (place != own_.end() && place->symbol == unknown.symbol))
    return false;
  own_.insert(place, unknown);
  return true;
}

void Region::set_own(Symbol symbol, Interval range) {
  if (Unknowns::is_enclosed(symbol) || range != unknowns_->declared[symbol].range)
    own_.insert(find_own(own_, symbol), {symbol, std::move(range)});
}

/// Makes a matrix of these indices, of which the first is 0.
void Region::select(const std::vector<std::size_t>& indices) {
  std::vector<Symbol> related;
  related.reserve(indices.size());
  std::vector<Bound> matrix(indices.size() * indices.size());
  for (std::size_t i = 0; i < indices.size(); ++i) {
    if (i != 0) related.push_back(related_[indices[i] - 1]);
    for (std::size_t j = 0; j < indices.size(); ++j)
      matrix[position(i, j)] = std::move(at(indices[i], indices[j]));
  }
  related_ = std::move(related);
  matrix_ = std::move(matrix);
}

/// Fourier-Motzkin: each upper bound on the unknown is set against each lower one. The closed
/// matrix has the pairs of its own entries already.
void Region::eliminate(Symbol symbol) {
  const auto mentioning =
      std::stable_partition(rows_.begin(), rows_.end(),
                            [&](const Constraint& row) { return !mentions(row.form, symbol); });
  std::vector<Constraint> bounds(mentioning, rows_.end());
  rows_.erase(mentioning, rows_.end());
  const std::size_t from_rows = bounds.size();
  if (from_rows == 0) return;

  const std::size_t index = index_of(symbol);
  std::vector<std::size_t> others;
  for (std::size_t other = 0; other <= related_.size(); ++other) {
    if (other == index) continue;
    others.push_back(other);
    const Time gap = unknown(symbol) - (other == 0 ? Time() : unknown(related_[other - 1]));
    if (other == 0 || is_informative(index, other))
      bounds.push_back({gap - at(index, other).value, at(index, other).is_strict});
    if (other == 0 || is_informative(other, index))
      bounds.push_back({-gap - at(other, index).value, at(other, index).is_strict});
  }
  select(others);
  for (std::size_t first = 0; first < from_rows; ++first) {
    const Time weight = coefficient_of(bounds[first].form, symbol);
    for (std::size_t second = first + 1; second < bounds.size(); ++second) {
      const Time factor = -weight / coefficient_of(bounds[second].form, symbol);
      if (factor.is_negative()) continue;
      constrain({bounds[first].form + factor * bounds[second].form,
                 bounds[first].is_strict || bounds[second].is_strict});
    }
  }
  drop_redundant_rows();
}

void Region::drop_redundant_rows() {
  for (const Constraint& row : std::vector(rows_)) {
    rows_.erase(rows_.begin());
    if (Bound{{}, row.is_strict} < upper(row.form, false)) rows_.push_back(row);
  }
}

void Region::keep(const std::function<bool(Symbol)>& is_kept) {
  std::erase_if(own_, [&](const Own& own) { return !is_kept(own.symbol); });
  if (related_.empty()) return;
  const auto is_in_rows = [this](Symbol symbol) {
    return std::ranges::any_of(rows_,
                               [&](const Constraint& row) { return mentions(row.form, symbol); });
  };
  // Eliminating one unknown can bring another into the rows.
  for (std::size_t next = 0; next < related_.size() && !rows_.empty();) {
    const Symbol symbol = related_[next++];
    if (is_kept(symbol) || !is_in_rows(symbol)) continue;
    eliminate(symbol);
    next = 0;
  }
  drop_redundant_rows();

  std::vector<std::size_t> kept;
  kept.reserve(related_.size());
  for (std::size_t index = 1; index <= related_.size(); ++index) {
    if (is_kept(related_[index - 1])) kept.push_back(index);
  }
  std::sort(kept.begin(), kept.end(),
            [this](std::size_t a, std::size_t b) { return related_[a - 1] < related_[b - 1]; });
  std::vector<std::size_t> dependent;
  dependent.reserve(kept.size() + 1);
  dependent.push_back(0);
  for (const std::size_t index : kept) {
    const auto is_tied_to = [&](std::size_t other) {
      return other != index && (is_informative(index, other) || is_informative(other, index));
    };
    if (std::ranges::any_of(kept, is_tied_to) || is_in_rows(related_[index - 1])) {
      dependent.push_back(index);
    } else {
      set_own(related_[index - 1], range_at(index));
    }
  }
  select(dependent);
}

Region Region::box() const {
  Region box(*unknowns_);
  box.own_ = own_;
  for (const Symbol symbol : related_) box.set_own(symbol, range(unknown(symbol)));
  return box;
}

std::vector<Symbol> Region::symbols() const {
  std::vector<Symbol> symbols = related_;
  for (const Own& own : own_) symbols.push_back(own.symbol);
  return symbols;
}

void Region::save(Writer& out) const { encode(out, std::tie(own_, related_, matrix_, rows_)); }

void Region::load(Reader& in) {
  auto parts = std::tie(own_, related_, matrix_, rows_);
  decode(in, parts);
  for (Bound& bound : matrix_) match_scale(bound.value, unknowns_->tick);
}

}  // namespace exadevs::detail
