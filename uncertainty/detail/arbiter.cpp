#include <exadevs/core/detail/codec.hpp>
#include <exadevs/core/detail/hash.hpp>
#include <exadevs/uncertainty/detail/arbiter.hpp>

namespace exadevs::detail {
namespace {

/// The exact method follows a rounded number through this many values.
constexpr std::uint64_t max_exact_floors = 1000;

Interval floors_of(const Interval& range) {
  const Time top = range.upper.floor();
  return {range.lower.floor(), range.upper_open && top == range.upper ? top - 1 : top};
}

}  // namespace

Arbiter::Arbiter(const Unknowns& unknowns, std::optional<std::uint64_t> max_branches)
    : unknowns_(unknowns), max_branches_(max_branches), edited_(unknowns), outer_(install(this)) {}

void Arbiter::begin(const Region& region) {
  region_ = &region;
  stop.reset();
  enclosed.clear();
  saved = blanked = nullptr;
  is_showing = false;
}

Region& Arbiter::edit() {
  if (region_ != &edited_) edited_ = *std::exchange(region_, &edited_);
  return edited_;
}

void Arbiter::declare(const Region::Own& unknown) {
  if (edit().declare(unknown)) enclosed.push_back(unknown);
}

void Arbiter::fork(Stop::Kind kind, const Time& form) {
  if (stop) return;
  stop = {.kind = kind, .position = locate(), .form = form};
  for (const Term& term : terms_of(form)) {
    if (Unknowns::is_enclosed(term.symbol))
      stop->enclosed.push_back({term.symbol, range(unknown(term.symbol))});
  }
}

void Arbiter::refuse(std::string_view what, bool has_bounds, std::string shown) {
  if (stop) return;
  stop = {.kind = Stop::Kind::not_linear,
          .position = locate(),
          .text = std::string(what),
          .has_bounds = has_bounds,
          .shown = std::move(shown)};
}

// An answer that the region does not imply is added to it, so that later ones agree with it: a sort
// must not be told both a < b and b < a.
int Arbiter::sign(const Time& time) {
  const Interval values = range(time);
  if (values.lower > 0 || (values.lower.is_zero() && values.lower_open)) return 1;
  if (values.upper < 0 || (values.upper.is_zero() && values.upper_open)) return -1;
  if (values.is_point()) return 0;
  fork(Stop::Kind::sign, time);
  if (edit().constrain({-time, true}) != Region::Effect::impossible) return 1;
  return edit().constrain({time, true}) != Region::Effect::impossible ? -1 : 0;
}

bool Arbiter::is_negative(const Time& time) {
  if (!region_->allows({time, true})) return false;
  if (!region_->allows({-time, false})) return true;
  fork(Stop::Kind::negative, time);
  return edit().constrain({-time, false}) == Region::Effect::impossible;
}

Time Arbiter::pick(const Time& whole) {
  Interval floors = floors_of(range(whole));
  while (!floors.is_point()) {
    const Time middle = ((floors.lower + floors.upper + 1) / 2).floor();
    if (is_negative(whole - middle)) {
      floors.upper = middle - 1;
    } else {
      floors.lower = middle;
    }
  }
  return floors.lower;
}

Time Arbiter::split(const Time& whole) {
  const Interval values = range(whole);
  return !max_branches_ || values.upper - values.lower < *max_branches_ ? pick(whole) : whole;
}

Time Arbiter::floor(const Time& time) {
  if (region_->is_whole(time)) return time;
  const Interval floors = floors_of(range(time));
  if (floors.upper - floors.lower < max_branches_.value_or(max_exact_floors)) return pick(time);
  return enclose("rounds an uncertain number, with more than 1000 possible results", {time}, floors,
                 true);
}

Time Arbiter::value(const Time& time, std::string_view use) {
  const Interval values = range(time);
  if (values.is_point()) return values.lower;
  if (region_->is_whole(time)) return pick(time);
  refuse(use, false);
  // Anything in the range will do, but zero may be a divisor.
  const Time middle = (values.lower + values.upper) / 2;
  return middle.is_zero() ? values.upper / 2 : middle;
}

std::string Arbiter::text(const Time& time) {
  if (blanked != nullptr) {
    blanked->push_back(time);
    return {blank};
  }
  const Interval values = range(time);
  if (!is_showing && region_->is_whole(time)) return pick(time).to_string();
  if (!is_showing && !values.is_point())
    refuse("makes a text of an uncertain number", false, values.to_string());
  return values.to_string();
}

void Arbiter::note_saved(const Time& time) {
  if (saved != nullptr) saved->push_back(time);
}

Time Arbiter::enclose(std::string_view operation, std::initializer_list<Time> operands,
                      const Interval& range, bool is_whole) {
  if (range.is_point()) return range.lower;
  if (!max_branches_) refuse(operation, true);
  // Named by what it is made of, it is the same unknown on every rank and in every attempt.
  Writer bytes = unknowns_.writer();
  std::vector<Time>* const collector = std::exchange(saved, nullptr);
  for (const Time& operand : operands) encode(bytes, operand);
  saved = collector;
  const Symbol hash = mix(mix(0, operation), bytes.view()) >> 2;
  const Symbol symbol = hash | Unknowns::enclosed_bit | (is_whole ? Unknowns::whole_bit : 0);
  declare({symbol, range});
  return unknown(symbol);
}

std::string fill_blanks(std::string_view text, std::span<const Interval> ranges) {
  std::string filled;
  auto range = ranges.begin();
  for (const char letter : text) {
    if (letter == Arbiter::blank && range != ranges.end()) {
      filled += range++->to_string();
    } else {
      filled += letter;
    }
  }
  return filled;
}

}  // namespace exadevs::detail
