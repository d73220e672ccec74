#include <exadevs/core/detail/value_type_of.hpp>
#include <exadevs/time/detail/oracle.hpp>
#include <exadevs/time/detail/symbolic.hpp>

#include <boost/core/demangle.hpp>

namespace exadevs::detail {

const char* const serialization_advice =
    "Make it a plain struct without pointers, or give it fields() or a Boost.Serialization "
    "serialize function.";

std::string type_name(const std::type_info& type) {
  std::string name = boost::core::demangle(type.name());
  const auto replace = [&name](const std::string& from, const std::string& to) {
    for (std::size_t at = 0; (at = name.find(from, at)) != std::string::npos;) {
      name.replace(at, from.size(), to);
    }
  };
  replace(boost::core::demangle(typeid(std::string).name()), "std::string");
  replace("(anonymous namespace)::", "");
  return name;
}

std::string ValueType::name() const { return type_name(*id); }

void encode_wide_time(Writer& out, const Time& time) {
  if (!TimeAccess::is_uncertain(time)) {
    out.put(wide_scale);
    return out.put_text(time.to_string());
  }
  Oracle::current().note_saved(time);
  const Combination& combination = symbolic::combination_of(time);
  out.put(uncertain_scale);
  encode(out, combination.constant);
  encode(out, combination.terms);
}

void encode_reduced_time(Writer& out, const Time& time) {
  if (TimeAccess::scale(time) <= 1) return encode_time(out, time);
  encode_time(out, TimeAccess::lowest_terms(time));
}

Time decode_wide_time(Reader& in, std::int64_t scale) {
  if (scale != uncertain_scale) return TimeAccess::from_text(in.get_text());
  Combination combination;
  decode(in, combination.constant);
  decode(in, combination.terms);
  return symbolic::make(std::move(combination), scale);
}

}  // namespace exadevs::detail
