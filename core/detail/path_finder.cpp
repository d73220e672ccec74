#include <exadevs/core/detail/path_finder.hpp>
#include <exadevs/text/detail/suggest.hpp>
#include <exadevs/text/error.hpp>

#include <fmt/core.h>

#include <charconv>

namespace exadevs::detail {
namespace {

/// Reads "", "[3]" or "[0:8]".
Range elements_of(const Member& member, std::string_view brackets) {
  if (brackets.empty()) return {0, static_cast<Index>(member.count)};
  if (!member.is_array) throw InputError(fmt::format("'{}' is not an array", member.name));
  const char* const end = brackets.data() + brackets.size();
  Range range;
  auto read = std::from_chars(brackets.data() + 1, end, range.first);
  range.last = range.first + 1;
  if (read.ec == std::errc() && read.ptr != end && *read.ptr == ':')
    read = std::from_chars(read.ptr + 1, end, range.last);
  if (read.ec != std::errc() || std::string_view(read.ptr, end) != "]") {
    throw InputError(
        fmt::format("'{0}{1}' is neither an element, like {0}[3], nor a slice, like {0}[0:8]",
                    member.name, brackets));
  }
  if (range.first >= range.last || range.last > member.count) {
    throw InputError(
        fmt::format("'{}{}' is out of bounds: the array has {} elements, counted from 0",
                    member.name, brackets, member.count));
  }
  return range;
}

}  // namespace

Index PathFinder::member_named(Index scope, std::string_view name) {
  const Network& network = *model_.scopes[scope].network;
  auto& members = members_[&network];
  for (auto number = static_cast<Index>(members.size()); number < network.members.size();
       ++number) {
    members.emplace(network.members[number].name, number);
  }
  if (const auto found = members.find(name); found != members.end()) return found->second;
  std::vector<std::string> names;
  for (const Member& member : network.members) names.push_back(member.name);
  throw InputError(fmt::format("{} has no component '{}'.{}",
                               FlatModel::describe(model_.scope_path(scope)), name,
                               text::suggestion(name, names)));
}

Range PathFinder::find(std::string_view path) {
  for (Index scope = 0;;) {
    const std::string_view part = path.substr(0, path.find('.'));
    const std::string_view name = part.substr(0, part.find('['));
    const Index number = member_named(scope, name);
    const Member& member = model_.scopes[scope].network->members[number];
    const Range elements = elements_of(member, part.substr(name.size()));
    const Index child = model_.child(scope, number);
    if (part.size() == path.size()) {
      if (elements.empty()) return {};
      if (!member.atomics) {
        return {model_.scopes[child + elements.first].atomics.first,
                model_.scopes[child + elements.last - 1].atomics.last};
      }
      const AtomicId first = model_.groups[child].atomics.first;
      return {first + elements.first, first + elements.last};
    }
    if (member.atomics)
      throw InputError(fmt::format("'{}' is an atomic model and has no components", part));
    if (elements.size() != 1)
      throw InputError(fmt::format("name one element of the array '{0}', like {0}[0]", name));
    scope = child + elements.first;
    path.remove_prefix(part.size() + 1);
  }
}

}  // namespace exadevs::detail
