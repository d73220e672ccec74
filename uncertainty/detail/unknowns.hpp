#pragma once

#include <exadevs/core/detail/bytes.hpp>
#include <exadevs/core/detail/ids.hpp>
#include <exadevs/time/detail/symbolic.hpp>
#include <exadevs/time/interval.hpp>

#include <algorithm>
#include <span>
#include <vector>

namespace exadevs::detail {

/// The numbers that an exploration is not sure of. Event n has the symbols 2n for its time and
/// 2n + 1 for its value; the parameters follow. Any other symbol is a hash that names the result
/// of an operation that is not linear.
struct Unknowns {
  struct Declared {
    Interval range;
    bool is_whole = false;
  };

  static constexpr Symbol enclosed_bit = Symbol{1} << 63;
  static constexpr Symbol whole_bit = Symbol{1} << 62;

  static Symbol time_of(Index event) { return Symbol{2} * event; }
  static Symbol value_of(Index event) { return time_of(event) + 1; }
  static bool is_enclosed(Symbol symbol) { return (symbol & enclosed_bit) != 0; }

  bool is_parameter(Symbol symbol) const {
    return !is_enclosed(symbol) && symbol >= time_of(events);
  }
  bool is_whole(Symbol symbol) const {
    return is_enclosed(symbol) ? (symbol & whole_bit) != 0 : declared[symbol].is_whole;
  }

  /// For branches and nodes, of which there may be millions.
  Writer writer() const { return Writer::packed(TimeAccess::scale(tick)); }
  Reader reader(std::string_view bytes) const { return Reader(bytes, TimeAccess::scale(tick)); }
  /// Puts the ranges on one scale as far as they fit, so that bounds add as integers.
  void align();

  std::vector<Declared> declared;
  Index events = 0;
  Time tick = 1;
};

/// The uncertain time that is just this symbol.
inline Time unknown(Symbol symbol) { return symbolic::make({{}, {{symbol, 1}}}, uncertain_scale); }

inline std::span<const Term> terms_of(const Time& time) {
  if (!TimeAccess::is_uncertain(time)) return {};
  const auto& terms = symbolic::combination_of(time).terms;
  return {terms.data(), terms.size()};
}

inline const Time& known_part(const Time& time) {
  return TimeAccess::is_uncertain(time) ? symbolic::combination_of(time).constant : time;
}

inline bool mentions(const Time& time, Symbol symbol) {
  return std::ranges::any_of(terms_of(time),
                             [symbol](const Term& term) { return term.symbol == symbol; });
}

inline void sort_uniquely(std::vector<Symbol>& symbols) {
  std::sort(symbols.begin(), symbols.end());
  symbols.erase(std::unique(symbols.begin(), symbols.end()), symbols.end());
}

/// The unknowns on which a branch's future can still depend.
struct Alive {
  /// Those in its states, timers and messages, in ascending order.
  std::vector<Symbol> held;
  /// The events from this one on have still to happen, but for those in `early`.
  Index next_event = 0;
  std::vector<Index> early;

  bool awaits(Index event) const {
    return event >= next_event && !std::binary_search(early.begin(), early.end(), event);
  }
  bool contains(Symbol symbol, const Unknowns& unknowns) const {
    if (unknowns.is_parameter(symbol)) return true;
    if (!Unknowns::is_enclosed(symbol) && awaits(static_cast<Index>(symbol / 2))) return true;
    return std::binary_search(held.begin(), held.end(), symbol);
  }
  void note_happened(Index event) {
    early.insert(std::lower_bound(early.begin(), early.end(), event), event);
    for (; !early.empty() && early.front() == next_event; ++next_event) early.erase(early.begin());
  }
};

}  // namespace exadevs::detail
