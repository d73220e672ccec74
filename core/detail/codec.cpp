#include <exadevs/core/detail/codec.hpp>
#include <exadevs/time/detail/oracle.hpp>
#include <exadevs/time/detail/symbolic.hpp>

namespace exadevs::detail {
namespace {

/// A packed time begins with a short number, whose two lowest bits are one of these. For the first
/// two, the rest is the ticks with their sign last.
enum Packing : std::uint64_t { whole_ticks, scaled_ticks, uncertain_parts, in_full };

void put_combination(Writer& out, const Time& time) {
  Oracle::current().note_saved(time);
  const Combination& combination = symbolic::combination_of(time);
  encode(out, combination.constant);
  encode(out, combination.terms);
}

Time get_combination(Reader& in) {
  Combination combination;
  decode(in, combination.constant);
  decode(in, combination.terms);
  return symbolic::make(std::move(combination), uncertain_scale);
}

/// False if the time has no short form.
bool put_ticks(Writer& out, const Time& time) {
  if (TimeAccess::scale(time) <= 0) return false;
  Raw raw = TimeAccess::borrow(time);
  if (raw.scale != 1 && raw.ticks % raw.scale == 0) raw = {raw.ticks / raw.scale, 1};
  if (raw.scale != 1 && raw.scale != out.packing()) raw = slow::rescale(raw, out.packing());
  if ((raw.scale != 1 && raw.scale != out.packing()) || magnitude(raw.ticks) >> 60 != 0)
    return false;
  const auto size = static_cast<std::uint64_t>(magnitude(raw.ticks));
  out.put_short(size << 3 | (raw.ticks < 0 ? 4 : 0) |
                (raw.scale == 1 ? whole_ticks : scaled_ticks));
  return true;
}

}  // namespace

void encode_wide_time(Writer& out, const Time& time) {
  const bool is_uncertain = TimeAccess::is_uncertain(time);
  out.put(is_uncertain ? uncertain_scale : wide_scale);
  is_uncertain ? put_combination(out, time) : out.put_text(time.to_string());
}

Time decode_wide_time(Reader& in, std::int64_t scale) {
  return scale == uncertain_scale ? get_combination(in) : TimeAccess::from_text(in.get_text());
}

void encode_reduced_time(Writer& out, const Time& time) {
  if (out.packing() != 0) {
    if (put_ticks(out, time)) return;
    const bool is_uncertain = TimeAccess::is_uncertain(time);
    out.put_short(is_uncertain ? uncertain_parts : in_full);
    if (is_uncertain) return put_combination(out, time);
  }
  encode_time(out, TimeAccess::lowest_terms(time));
}

Time decode_packed_time(Reader& in) {
  const std::uint64_t head = in.get_short();
  if (head == uncertain_parts) return get_combination(in);
  if (head == in_full) return decode_time(in);
  const auto size = static_cast<std::int64_t>(head >> 3);
  return TimeAccess::scaled((head & 4) != 0 ? -size : size,
                            (head & 3) == whole_ticks ? 1 : in.packing());
}

}  // namespace exadevs::detail
