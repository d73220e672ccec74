#include <exadevs/cli/detail/trace/filter.hpp>
#include <exadevs/core/detail/flat_model.hpp>
#include <exadevs/text/detail/suggest.hpp>
#include <exadevs/text/error.hpp>

#include <fmt/core.h>
#include <fnmatch.h>

#include <algorithm>
#include <charconv>
#include <set>

namespace exadevs::detail {
namespace {

/// What stands between two dots of a path.
struct Part {
  std::string name;
  /// Only arrays match if there are brackets.
  std::optional<Range> elements;
};

Range read_elements(std::string_view inside) {
  const auto index = [inside](std::string_view digits, Index omitted) {
    const char* const end = digits.data() + digits.size();
    Index value = omitted;
    const auto read = std::from_chars(digits.data(), end, value);
    if (inside.empty() || (!digits.empty() && (read.ec != std::errc() || read.ptr != end)))
      throw InputError(fmt::format("'[{}]' is not like [3], [0:8] or [*].", inside));
    return value;
  };
  if (inside == "*") return {0, none};
  const std::size_t colon = inside.find(':');
  const Index first = index(inside.substr(0, colon), 0);
  return {first, colon == inside.npos ? first + 1 : index(inside.substr(colon + 1), none)};
}

Part read_part(std::string_view text) {
  const std::size_t bracket = text.find('[');
  if (text.empty() || bracket == 0) throw InputError("a name is missing in it.");
  if (bracket == text.npos) return {std::string(text), std::nullopt};
  if (!text.ends_with(']')) throw InputError(fmt::format("'{}' must end in ']'.", text));
  return {std::string(text.substr(0, bracket)),
          read_elements(text.substr(bracket + 1, text.size() - bracket - 2))};
}

/// Follows a path down the hierarchy, keeping all that it could mean so far.
class Search {
 public:
  explicit Search(const FlatModel& model) : model_(model) {}

  std::vector<Range> find(std::string_view path) {
    for (std::size_t start = 0; start <= path.size();) {
      const std::string_view text = path.substr(start, path.find('.', start) - start);
      if (text == "**") {
        take_all_depths();
      } else {
        descend(read_part(text));
      }
      start += text.size() + 1;
    }
    for (const Index scope : scopes_) atomics_.push_back(model_.scopes[scope].atomics);
    std::erase_if(atomics_, [](const Range& range) { return range.empty(); });
    if (atomics_.empty()) throw InputError("it has no atomic model.");
    return atomics_;
  }

 private:
  /// A scope comes after its parent, so one pass finds all descendants.
  void take_all_depths() {
    std::vector<bool> is_taken(model_.scopes.size());
    for (const Index scope : std::exchange(scopes_, {})) is_taken[scope] = true;
    for (Index scope = 0; scope < is_taken.size(); ++scope) {
      if (scope != 0 && is_taken[model_.scopes[scope].parent]) is_taken[scope] = true;
      if (is_taken[scope]) scopes_.push_back(scope);
    }
  }

  void descend(const Part& part) {
    const std::vector<Index> parents = std::exchange(scopes_, {});
    atomics_.clear();
    const Member* named = nullptr;
    for (const Index parent : parents) {
      const std::vector<Member>& members = model_.scopes[parent].network->members;
      for (Index number = 0; number < members.size(); ++number) {
        if (fnmatch(part.name.c_str(), members[number].name.c_str(), FNM_NOESCAPE) != 0) continue;
        named = &members[number];
        if (named->is_array || !part.elements)
          take(*named, model_.child(parent, number), part.elements.value_or(Range{0, none}));
      }
    }
    if (!scopes_.empty() || !atomics_.empty()) return;
    if (named == nullptr) throw InputError(unknown(part.name, parents));
    if (!named->is_array) throw InputError(fmt::format("'{}' is not an array.", named->name));
    throw InputError(
        fmt::format("it takes none of the {} elements of '{}', which count from 0; a slice leaves "
                    "out its end.",
                    named->count, named->name));
  }

  void take(const Member& member, Index child, Range elements) {
    elements.last = std::min(elements.last, static_cast<Index>(member.count));
    if (elements.first >= elements.last) return;
    if (member.atomics) {
      const AtomicId first = model_.groups[child].atomics.first;
      atomics_.push_back({first + elements.first, first + elements.last});
      return;
    }
    for (Index element = elements.first; element < elements.last; ++element)
      scopes_.push_back(child + element);
  }

  std::string unknown(const std::string& name, const std::vector<Index>& parents) const {
    if (parents.empty()) return fmt::format("an atomic model has no component '{}'.", name);
    const std::string fault = fmt::format("no component there is called '{}'.", name);
    for (const Scope& scope : model_.scopes) {
      for (const Member& member : scope.network->members) {
        if (member.name == name) return fmt::format("{} Did you mean '**.{}'?", fault, name);
      }
    }
    std::set<std::string> names;
    for (const Index parent : parents) {
      for (const Member& member : model_.scopes[parent].network->members) names.insert(member.name);
    }
    return fault + text::suggestion(name, {names.begin(), names.end()});
  }

  const FlatModel& model_;
  std::vector<Index> scopes_{0};
  std::vector<Range> atomics_;
};

}  // namespace

TraceFilter::TraceFilter(const Model& model, const std::vector<std::string>& paths) {
  if (paths.empty()) return;
  const FlatModel flat(model.network());
  std::vector<Range> found;
  for (const std::string& path : paths) {
    try {
      for (const Range& range : Search(flat).find(path)) found.push_back(range);
    } catch (const InputError& error) {
      throw InputError(fmt::format("--trace-filter '{}' matches nothing: {}", path, error.what()));
    }
  }
  std::sort(found.begin(), found.end(), [](Range a, Range b) { return a.first < b.first; });
  for (const Range& range : found) {
    if (ranges_.empty() || ranges_.back().last < range.first) ranges_.push_back(range);
    ranges_.back().last = std::max(ranges_.back().last, range.last);
  }
}

bool TraceFilter::shows(AtomicId id) const {
  const auto range = std::partition_point(ranges_.begin(), ranges_.end(),
                                          [id](const Range& one) { return one.last <= id; });
  return ranges_.empty() || (range != ranges_.end() && range->first <= id);
}

}  // namespace exadevs::detail
