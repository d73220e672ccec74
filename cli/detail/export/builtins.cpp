#include <exadevs/cli/detail/export/exporter.hpp>

#include <algorithm>

// The calls of the functions in cli/exported/functions.hpp.
namespace exadevs::detail::cpp {
namespace {

using Arguments = std::vector<Code>;

bool is_among(std::string_view name, std::initializer_list<std::string_view> names) {
  return std::ranges::count(names, name) != 0;
}

/// A plain int or bool would choose the C library's function of the same name.
std::string unambiguous(const Code& code) {
  return (code.sort.is(Sort::boolean) ? converted(code, {Sort::any}) : solid(code)).text;
}

Lines texts_of(const Arguments& arguments) {
  Lines texts;
  for (const Code& argument : arguments) texts.push_back(argument.text);
  return texts;
}

Code as_list(const Code& code) {
  return code.sort.lists != 0 ? code : converted(code, {Sort::any, 1});
}
std::string as_number(const Code& code) { return converted(code, {Sort::number}).text; }

Code extreme(const std::string& name, const Arguments& arguments) {
  if (arguments.size() == 1) {
    const Code list = as_list(arguments[0]);
    return call(name + "_of", {list.text}, list.sort.item());
  }
  Sort sort;
  for (const Code& argument : arguments) sort = join(sort, argument.sort);
  if (!sort.is_numeric() && !sort.is(Sort::text)) sort = {Sort::any};
  const Lines texts = texts_of(arguments);
  return call("std::" + name + '<' + sort.type() + '>',
              texts.size() == 2 ? texts : Lines{'{' + joined(texts) + '}'}, sort);
}

Code on_numbers(Exporter& exporter, const ddml::Builtin& builtin, const Arguments& arguments) {
  const std::string name(builtin.name);
  const Sort& first = arguments[0].sort;
  Lines texts = texts_of(arguments);
  texts[0] = unambiguous(arguments[0]);
  if (name == "abs") return call(name, texts, first.is(Sort::boolean) ? Sort{Sort::any} : first);
  if (name == "round" && arguments.size() == 1) return call(name, texts, {Sort::whole});
  if (builtin.gives != ddml::kind::numeric) return call(name, texts, Sort::of({builtin.gives}));

  // Whether a root or a power is exact depends on its arguments.
  Code result = call(name, texts, {Sort::any});
  if (first.is(Sort::real) || arguments.back().sort.is(Sort::real))
    return converted(result, {Sort::real});
  if (name == "pow") {
    const bool is_exact =
        first.is_exact() && arguments[1].sort.is(Sort::whole) && !exporter.has_irrationals();
    return is_exact ? converted(result, {Sort::number}) : result;
  }
  exporter.note_irrationals();
  std::optional<ddml::Value> known = arguments[0].constant;
  if (!known || !first.is_exact() || known->exact()->is_negative() || known->exact()->is_infinite())
    return result;
  return constant(builtin.apply({{&*known, 1}, nullptr}));
}

Code on_list(const std::string& name, const Arguments& arguments) {
  Code list = as_list(arguments[0]);
  const bool takes_item = is_among(name, {"append", "insert", "set", "find", "contains"});
  if (takes_item) list = converted(list, join(list.sort, arguments.back().sort.list()));
  Lines texts{list.text};
  for (std::size_t i = 1; i < arguments.size(); ++i) {
    const bool is_item = takes_item && i + 1 == arguments.size();
    texts.push_back(is_item ? converted(arguments[i], list.sort.item()).text
                            : as_number(arguments[i]));
  }
  const Sort item = list.sort.item();
  if (name == "at") return {list.operand(Binding::primary) + '[' + texts[1] + ']', item};
  if (name == "sum")
    return call(name, texts, item.is_exact() ? join(item, {Sort::whole}) : Sort{Sort::any});
  return call(name, texts,
              is_among(name, {"first", "last"}) ? item
              : name == "find"                  ? Sort{Sort::whole}
              : name == "contains"              ? Sort{Sort::boolean}
                                                : list.sort);
}

Code draw(const ddml::Builtin& builtin, const Arguments& arguments, const std::string& random) {
  const std::string name(builtin.name);
  const Code list = as_list(arguments[0]);
  const Sort sort = builtin.gives == ddml::kind::any ? list.sort.item() : Sort::of({builtin.gives});
  if (name == "pick") return call(name, {random, list.text}, sort);
  const std::string given = joined(texts_of(arguments));
  if (is_among(name, {"uniform", "uniform_integer", "exponential", "normal", "chance"}))
    return call(name, {random, given}, sort);
  return call("draw<" + sort.type() + '>', {random, literal(name), given}, sort);
}

}  // namespace

Code builtin_call(Exporter& exporter, const ddml::Builtin& builtin, const Arguments& arguments,
                  const std::string& random) {
  const std::string name(builtin.name);
  if ((builtin.uses & ddml::use::random) != 0) return draw(builtin, arguments, random);
  if (name == "min" || name == "max") return extreme(name, arguments);
  if (name == "text") return call("to_text", {arguments[0].text}, {Sort::text});
  if (name == "len") return call(name, {arguments[0].text}, {Sort::whole});
  if (name == "range") return call(name, {as_number(arguments[0])}, {Sort::whole, 1});
  if (name == "repeat") {
    const Sort sort = arguments[0].sort.list();
    return call(name, {solid(converted(arguments[0], sort.item())).text, as_number(arguments[1])},
                sort);
  }
  if (builtin.takes[0] == ddml::kind::list) return on_list(name, arguments);
  if (builtin.takes[0] == ddml::kind::numeric) return on_numbers(exporter, builtin, arguments);
  throw std::logic_error("the function '" + name + "' has no form in C++");
}

}  // namespace exadevs::detail::cpp
