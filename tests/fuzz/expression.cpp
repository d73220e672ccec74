#include <exadevs/core/random.hpp>
#include <exadevs/ddml/detail/compile.hpp>
#include <exadevs/ddml/detail/evaluate.hpp>

#include <cstdlib>
#include <optional>

using namespace exadevs;
using namespace exadevs::ddml;

namespace {

std::optional<Value> value_of(const Expression& expression) {
  List list;
  list.push_back(Value(Time(3)));
  list.push_back(Value(std::string("b")));
  std::array variables{Value(std::move(list)), Value(Time::ratio(-7, 2)), Value(0.25)};
  std::uint64_t blocks = 0;
  Random random(1, 2, blocks);
  Frame frame{.variables = variables.data(), .random = &random};
  try {
    return evaluate(expression, frame);
  } catch (const Fault&) {
    return std::nullopt;
  }
}

}  // namespace

// Any text is refused, or evaluates alike whether or not it may take over the list in `q`.
// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  const Source source{"fuzz", {data, size}};
  const Node node{.kind = Node::Kind::scalar, .where = {&source, 0}, .text = source.text};
  const Scope scope{
      .names = {{"q", {Op::variable, 0}}, {"x", {Op::variable, 1}}, {"r", {Op::variable, 2}}}};
  Expression expression;
  try {
    expression = compile(node, scope, use::random);
  } catch (const Fault& fault) {
    if (fault.place().line == 0) std::abort();
    return 0;
  }
  const std::optional<Value> copied = value_of(expression);
  take_last_use(expression, 0);
  if (value_of(expression) != copied) std::abort();
  return 0;
}
