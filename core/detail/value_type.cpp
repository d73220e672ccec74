#include <exadevs/core/detail/value_type_of.hpp>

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

}  // namespace exadevs::detail
