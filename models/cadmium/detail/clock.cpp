#include "clock.hpp"

#include <exadevs/core/time_traits.hpp>

#include "decimal.hpp"

#include <cmath>

namespace exadevs::compat {
namespace {

/// How far below zero rounding can take an advance: as fractions of the clock, which a model may
/// have summed from many doubles, and of the advance before, which it may keep in a float.
constexpr double clock_error = 1e-9;
constexpr double advance_error = 1e-6;

}  // namespace

Clock::Clock(double start) {
  if (!std::isfinite(start))
    throw cadmium::CadmiumSimulationException("a simulation must start at a finite time");
  start_ = Decimal(start).time();
}

void Clock::set(const Time& time) {
  if (TimeTraits<Time>::is_same_form(time, now_)) return;
  now_ = time;
  since_start_ = time.to_double();
  asked_ = Time::infinity();
}

double Clock::elapsed_since(const Time& last) {
  if (TimeTraits<Time>::is_same_form(last, now_)) return 0;
  if (!TimeTraits<Time>::is_same_form(last, asked_))
    elapsed_ = (now_ - (asked_ = last)).to_double();
  return elapsed_;
}

bool Clock::reschedule(Actor& actor, std::optional<double> elapsed) {
  const double advance = actor.model->timeAdvance();
  // After `sigma -= e` the event is still the same one, whatever the subtraction lost.
  const bool is_kept = elapsed && advance != 0 && advance == actor.advance - *elapsed;
  if (!is_kept) actor.next = time_after(actor, advance);
  actor.last = now_;
  actor.advance = advance;
  return !is_kept;
}

Time Clock::time_after(const Actor& actor, double advance) const {
  if (advance == 0) return now_;
  if (advance >= std::numeric_limits<double>::max()) return Time::infinity();
  if (!(advance > 0)) {
    const double before = actor.next.is_infinite() ? 0 : std::fabs(actor.advance);
    if (-advance <= clock_error * since_start_ + advance_error * before) return now_;
    std::ostringstream fault;
    fault << describe(*actor.model) << ", at time " << shown() << ": the time advance is "
          << advance << ", but must be a number that is not negative";
    throw cadmium::CadmiumSimulationException(fault.str());
  }
  if (const auto deadline = Access::deadline(*actor.model, advance))
    return std::max(now_, Decimal(*deadline).time());

  const Decimal decimal(advance);
  // After `sigma = deadline - clock` the model's number is the deadline.
  if (const double deadline = since_start_ + advance;
      !decimal.is_short() && deadline - since_start_ == advance) {
    if (const Decimal written(deadline); written.is_short()) return written.time();
  }
  return now_ + decimal.time();
}

}  // namespace exadevs::compat
