#include <exadevs/time/detail/constants.hpp>
#include <exadevs/time/detail/wide.hpp>
#include <exadevs/time/detail/words.hpp>
#include <exadevs/time/irrational.hpp>

#include <algorithm>
#include <atomic>
#include <map>
#include <mutex>

namespace exadevs {
namespace detail::irrational {
namespace {

/// The series below lose at most a unit a term, which these extra places absorb many times over.
constexpr int guard_bits = 64;
constexpr std::size_t least_digits = 40;
constexpr std::size_t max_name_length = 64;
constexpr std::size_t max_cached_bounds = 4096;

struct Definition {
  std::string name;
  std::function<Interval(int)> enclose;
};

struct Definitions {
  std::mutex mutex;
  std::map<Symbol, Definition> by_symbol;
  std::atomic<std::uint64_t> revision{0};
};

Definitions& definitions() {
  static Definitions all;
  return all;
}

std::optional<Definition> definition_of(Symbol symbol) {
  const std::lock_guard lock(definitions().mutex);
  const auto found = definitions().by_symbol.find(symbol);
  return found == definitions().by_symbol.end() ? std::nullopt : std::optional(found->second);
}

/// FNV-1a.
Symbol symbol_of(std::string_view name) {
  std::uint64_t hash = 0xCBF29CE484222325;
  for (const char c : name)
    hash = (hash ^ static_cast<unsigned char>(lower_case(c))) * 0x100000001B3;
  return hash | Symbol{3} << 62;
}

/// atan(1 / x) * 2^bits.
BigInteger inverse_tangent(unsigned x, int bits) {
  BigInteger power = (BigInteger(1) << bits) / x;
  BigInteger sum = 0;
  for (int odd = 1; power != 0; odd += 2, power /= x * x)
    sum += power / (odd % 4 == 1 ? odd : -odd);
  return sum;
}

/// Machin's formula.
BigInteger scaled_pi(int bits) {
  return 16 * inverse_tangent(5, bits) - 4 * inverse_tangent(239, bits);
}

BigInteger scaled_exp_pi(int bits) {
  const BigInteger pi = scaled_pi(bits);
  BigInteger term = BigInteger(1) << bits;
  BigInteger sum = 0;
  for (unsigned order = 1; term != 0; ++order) {
    sum += term;
    term = (term * pi >> bits) / order;
  }
  return sum;
}

/// Newton's method from above; Boost's takes a step for each bit.
BigInteger floor_of_root(const BigInteger& number) {
  BigInteger root = BigInteger(1) << (msb(number) / 2 + 1);
  while (true) {
    BigInteger next = (root + number / root) >> 1;
    if (next >= root) return root;
    root = std::move(next);
  }
}

Bounds user_bounds(Symbol symbol, int bits) {
  const Definition definition = definition_of(symbol).value();
  const Interval ends = definition.enclose(bits);
  if (!ends.lower.is_rational() || !ends.upper.is_rational() || ends.upper < ends.lower) {
    throw TimeError("the constant " + definition.name +
                    " needs rational ends in ascending order, not " + ends.to_string());
  }
  const auto scaled = [bits](const Time& end) {
    BigFraction fraction = fraction_of(end);
    fraction.top *= BigInteger(1) << bits;
    return floor_of(fraction);
  };
  return {scaled(ends.lower), scaled(ends.upper) + 1};
}

Bounds compute_bounds(Symbol symbol, int bits) {
  if (is_root(symbol)) {
    const BigInteger root = floor_of_root(BigInteger(symbol) << 2 * bits);
    return {root, root + 1};
  }
  if (symbol > exp_pi_symbol) return user_bounds(symbol, bits);
  const BigInteger near =
      (symbol == pi_symbol ? scaled_pi : scaled_exp_pi)(bits + guard_bits) >> guard_bits;
  return {near - 1, near + 2};
}

/// number = outside^2 * inside, and inside is square-free.
struct SquareSplit {
  BigInteger outside = 1;
  BigInteger inside = 1;
};

std::optional<SquareSplit> split_squares(BigInteger number) {
  SquareSplit split;
  const auto take = [&split](std::uint64_t prime, std::int64_t count) {
    split.outside *= pow(BigInteger(prime), static_cast<unsigned>(count / 2));
    if (count % 2 != 0) split.inside *= prime;
  };
  if (number >= pi_symbol) {
    for (const auto& [prime, count] : take_small_primes(number)) take(prime, count);
  }
  const bool is_small = number < pi_symbol;
  if (is_small) {
    // What is left past the cube root has at most two primes: it is a square, or square-free.
    auto rest = static_cast<std::uint64_t>(number);
    for (std::uint64_t prime = 2; prime * prime * prime <= rest; prime += prime == 2 ? 1 : 2) {
      std::int64_t count = 0;
      for (; rest % prime == 0; rest /= prime) ++count;
      if (count != 0) take(prime, count);
    }
    number = rest;
  }
  if (const BigInteger root = floor_of_root(number); root * root == number) {
    split.outside *= root;
  } else if (is_small) {
    split.inside *= number;
  } else {
    return std::nullopt;
  }
  return split;
}

bool is_free_name(std::string_view name) {
  std::string_view rest = name;
  if (name.size() > max_name_length || take_word(rest).empty() || !rest.empty()) return false;
  // 2e5 is a number.
  if (lower_case(name[0]) == 'e' && name.size() > 1 && is_digit(name[1])) return false;
  for (const std::string_view taken : {"pi", "sqrt", "exp", "exp_pi", "inf", "infinity", "true",
                                       "false", "and", "or", "not", "if"}) {
    if (same_word(name, taken)) return false;
  }
  return std::ranges::none_of(time_units,
                              [name](const NamedUnit& unit) { return same_word(name, unit.name); });
}

}  // namespace

Time constant(Symbol symbol) { return symbolic::make({{}, {{symbol, 1}}}, irrational_scale); }

std::string name_of(Symbol symbol) {
  if (is_root(symbol)) return "sqrt(" + std::to_string(symbol) + ')';
  if (symbol <= exp_pi_symbol) return symbol == pi_symbol ? "pi" : "e^pi";
  return definition_of(symbol).value().name;
}

std::optional<Time> find_constant(std::string_view name) {
  if (same_word(name, "pi")) return Time::pi();
  const std::optional<Definition> found = definition_of(symbol_of(name));
  if (!found || !same_word(found->name, name)) return std::nullopt;
  return constant(symbol_of(name));
}

const Bounds& bounds_of(Symbol symbol, int bits) {
  thread_local std::map<std::pair<Symbol, int>, Bounds> cache;
  thread_local std::uint64_t revision = 0;
  const std::uint64_t latest = definitions().revision;
  if (std::exchange(revision, latest) != latest || cache.size() > max_cached_bounds) cache.clear();
  const auto found = cache.find({symbol, bits});
  if (found != cache.end()) return found->second;
  Bounds bounds = compute_bounds(symbol, bits);
  return cache[{symbol, bits}] = std::move(bounds);
}

/// The root of p/q is that of pq, over q.
std::optional<Time> square_root(const Time& a) {
  if (!a.is_rational() || a.is_negative()) return std::nullopt;
  if (a.is_zero()) return a;
  const BigFraction fraction = fraction_of(a);
  const std::optional<SquareSplit> top = split_squares(fraction.top);
  const std::optional<SquareSplit> bottom = split_squares(fraction.bottom);
  if (!top || !bottom) return std::nullopt;
  const BigInteger radicand = top->inside * bottom->inside;
  if (radicand >= pi_symbol) return std::nullopt;
  const Time coefficient = time_of({top->outside, bottom->outside * bottom->inside});
  return radicand == 1 ? coefficient : coefficient * constant(static_cast<Symbol>(radicand));
}

}  // namespace detail::irrational

namespace irrational = detail::irrational;

Time Time::pi() { return irrational::constant(irrational::pi_symbol); }

Time Time::exp_pi() { return irrational::constant(irrational::exp_pi_symbol); }

Time Time::sqrt(const Time& radicand) {
  if (radicand.is_infinite()) return radicand;
  if (std::optional<Time> root = irrational::square_root(radicand)) return std::move(*root);
  throw TimeError("cannot take the square root of " + detail::abridged(radicand) + ": " +
                  (!radicand.is_rational()  ? "it is not a known fraction"
                   : radicand.is_negative() ? "it is negative"
                                            : "less its square factors, it must be below 2^63"));
}

Time define_constant(std::string_view name, std::function<Interval(int)> enclose) {
  if (!irrational::is_free_name(name)) {
    throw TimeError(
        detail::quote(name) +
        " cannot name a constant: use up to 64 letters, digits and '_', start with a "
        "letter, and avoid units, exponents such as e5, and words such as pi, sqrt and inf");
  }
  const detail::Symbol symbol = irrational::symbol_of(name);
  irrational::Definitions& all = irrational::definitions();
  const std::lock_guard lock(all.mutex);
  irrational::Definition& definition = all.by_symbol[symbol];
  if (!definition.name.empty() && definition.name != name)
    throw TimeError(detail::quote(name) + " is too like the constant " + definition.name);
  definition = {std::string(name), std::move(enclose)};
  ++all.revision;
  return irrational::constant(symbol);
}

Time define_constant(std::string_view name, std::string_view digits) {
  std::string_view rest = digits;
  detail::take_minus_or_plus(rest);
  const detail::Decimal number = detail::take_decimal(rest);
  const std::string all = std::string(number.whole).append(number.fraction);
  const std::size_t zeros = std::min(all.find_first_not_of('0'), all.size());
  if (!rest.empty() || all.size() - zeros < irrational::least_digits) {
    throw TimeError("the constant " + detail::quote(name) + " needs a decimal number of at least " +
                    std::to_string(irrational::least_digits) + " significant digits, not " +
                    detail::quote(digits));
  }
  const Time middle = Time::parse(digits);
  const Time last_place =
      detail::TimeAccess::adopt(detail::wide::decimal("1", number.power_of_ten({})));
  return define_constant(
      name, [ends = Interval{middle - last_place, middle + last_place}](int) { return ends; });
}

}  // namespace exadevs
