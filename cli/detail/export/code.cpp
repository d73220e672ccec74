#include <exadevs/cli/detail/export/code.hpp>

#include <fmt/core.h>

namespace exadevs::detail::cpp {
namespace {

/// Whether it is a whole number or a decimal that surely fits 64 bits.
bool is_short(const std::string& text, const char* signs) {
  return text.size() <= 18 &&
         text.find_first_not_of(std::string("-0123456789") + signs) == std::string::npos;
}

Code exact_constant(const Time& number, const ddml::Position& where) {
  const std::string text = number.to_string();
  const Sort sort{number.is_integer() ? Sort::whole : Sort::number};
  const Binding binding = text.starts_with('-') ? Binding::prefix : Binding::primary;
  if (number.is_infinite()) return {"inf", sort};
  if (is_short(text, "")) return {text, sort, binding, Code::Form::bare};
  if (is_short(text, ".")) return {text + "_exact", sort, binding};
  if (const std::size_t bar = text.find('/'); is_short(text, "/"))
    return call("Number::ratio", {text.substr(0, bar), text.substr(bar + 1)}, sort);
  if (number == Time::pi()) return {"Number::pi()", sort};
  if (text.starts_with("sqrt(") && is_short(text.substr(5, text.size() - 6), ""))
    return {"Number::" + text, sort};
  try {
    if (Time::parse(text) == number) return call("Number::parse", {literal(text)}, sort);
  } catch (const TimeError& error) {
    throw ddml::Fault(where, fmt::format("this number cannot be exported: {}", error.what()));
  }
  throw ddml::Fault(where, "this number cannot be exported, as its text reads back as another");
}

Code constant_code(const ddml::Value& value, const ddml::Position& where) {
  if (const Time* exact = value.exact()) return exact_constant(*exact, where);
  if (value.real() != nullptr) return call("Real", {value.to_string()}, {Sort::real});
  if (value.boolean() != nullptr) return {value.to_string(), {Sort::boolean}};
  if (const std::string* text = value.text())
    return {literal(*text), {Sort::text}, Binding::primary, Code::Form::bare};
  std::vector<Code> items;
  for (const ddml::Value& item : *value.list()) items.push_back(constant(item, where));
  return list_of(items);
}

Code typed_list(const std::vector<Code>& items, const Sort& sort) {
  Lines texts;
  for (const Code& item : items) {
    const bool converts_itself = sort.item().is(Sort::any) && item.sort.lists == 0;
    texts.push_back(converts_itself ? item.text : converted(item, sort.item()).text);
  }
  return {sort.type() + '{' + joined(texts) + '}', sort, Binding::primary, Code::Form::list, items};
}

/// `sides` have been converted, and `parts` have not.
Code typed_choice(std::vector<Code> parts, const Code& yes, const Code& no) {
  const Code left = no.form == Code::Form::bare ? solid(yes) : yes;
  return {fmt::format("{} ? {} : {}", parts[0].operand(Binding::either),
                      left.operand(Binding::either), no.text),
          join(yes.sort, no.sort), Binding::choice, Code::Form::choice, std::move(parts)};
}

}  // namespace

Code constant(const ddml::Value& value, const ddml::Position& where) {
  Code code = constant_code(value, where);
  code.constant = value;
  return code;
}

Code call(const std::string& function, const Lines& arguments, const Sort& sort) {
  return {function + '(' + joined(arguments) + ')', sort};
}

Code choice(const Code& condition, const Code& yes, const Code& no) {
  const Sort sort = join(yes.sort, no.sort);
  return typed_choice({condition, yes, no}, converted(yes, sort), converted(no, sort));
}

Code list_of(const std::vector<Code>& items) {
  Sort item;
  for (const Code& each : items) item = join(item, each.sort);
  return typed_list(items, item.list());
}

Code solid(const Code& code) {
  return code.form == Code::Form::bare ? call(code.sort.type(), {code.text}, code.sort) : code;
}

Code converted(const Code& code, const Sort& sort) {
  Code result = code;
  result.sort = sort;
  if (code.sort.type() == sort.type()) return result;
  if (code.form == Code::Form::choice)
    return typed_choice(code.parts, converted(code.parts[1], sort), converted(code.parts[2], sort));
  if (code.form == Code::Form::list && sort.lists != 0) return typed_list(code.parts, sort);
  return call(sort.is(Sort::any) ? "Value" : "as<" + sort.type() + '>', {code.text}, sort);
}

Code admitted(const Code& code, const ddml::Domain& domain) {
  const Sort target = Sort::of(domain);
  const bool is_of_kind = (code.sort.kinds() & ~domain.kinds) == 0;
  if (is_of_kind && (domain.values.empty() || code.sort.is(Sort::unknown))) return code;
  if (domain.converts()) return call("real", {code.text}, target);
  if (code.constant && domain.contains(*code.constant)) return code;
  Code narrowed = converted(code, target);
  if (domain.values.empty())
    return target.is(Sort::whole) ? call("whole", {narrowed.text}, target) : narrowed;
  Lines values;
  for (const ddml::Value& value : domain.values) values.push_back(constant(value).text);
  return call("one_of<" + target.type() + '>', {narrowed.text, '{' + joined(values) + '}'}, target);
}

Code duration(const Code& code, const std::optional<Time>& resolution) {
  if (code.sort.is_exact()) {
    if (!code.constant || !code.text.ends_with("_exact")) return code;
    const Time& time = *code.constant->exact();
    for (const auto& [unit, suffix] : {std::pair(1_ms, "_ms"), {1_us, "_us"}, {1_ns, "_ns"}}) {
      if (const Time count = time / unit; count.is_integer() && count > 0 && count < 100)
        return {count.to_string() + suffix, code.sort};
    }
    return {time.to_string() + "_s", code.sort, code.binding};
  }
  if (code.form == Code::Form::choice) {
    Code time = typed_choice(code.parts, duration(code.parts[1], resolution),
                             duration(code.parts[2], resolution));
    time.form = Code::Form::plain;
    return time;
  }
  const std::string step = resolution ? duration(constant(ddml::Value(*resolution)), {}).text : "";
  return call("to_time", {code.text, step}, {Sort::number});
}

std::string parameter(const Sort& sort, const std::string& name, const std::string& body) {
  const std::string type = sort.is(Sort::boolean) ? "bool" : "const " + sort.type() + '&';
  return mentions(body, name) ? type + ' ' + name : type;
}

}  // namespace exadevs::detail::cpp
