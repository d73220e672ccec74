#include <exadevs/cli/detail/export/sorts.hpp>

#include <array>

namespace exadevs::detail::cpp {
namespace {

namespace kind = ddml::kind;

/// By leaf.
constexpr std::array<ddml::Kinds, 7> leaf_kinds{
    0, kind::integer, kind::exact, kind::real, kind::boolean, kind::text, kind::any};
constexpr std::array<const char*, 7> leaf_types{"Number", "Number", "Number", "Real",
                                                "bool",   "Text",   "Value"};

}  // namespace

Sort Sort::of(const ddml::Domain& domain) {
  if (domain.kinds == kind::list) return {any, 1};
  int leaf = whole;
  while ((domain.kinds & ~leaf_kinds.at(leaf)) != 0) ++leaf;
  return {static_cast<Leaf>(leaf)};
}

ddml::Kinds Sort::kinds() const { return lists != 0 ? kind::list : leaf_kinds.at(leaf); }

Sort Sort::list() const {
  // A variable that is put into itself would otherwise widen for ever.
  constexpr int deepest = 3;
  return lists == deepest ? Sort{any, deepest} : Sort{leaf, lists + 1};
}

std::string Sort::type() const {
  return lists != 0 ? "List<" + item().type() + '>' : leaf_types.at(leaf);
}

Sort join(const Sort& a, const Sort& b) {
  if (std::pair(a.lists, a.leaf) > std::pair(b.lists, b.leaf)) return join(b, a);
  if (a.leaf == Sort::unknown || a == b) return b;
  return a.lists == b.lists && b.leaf == Sort::number ? b : Sort{Sort::any, a.lists};
}

Sorts::Entry& Sorts::root(const Key& key) {
  Entry* entry = &entries_[key.pair];
  for (; entry->parent != nullptr; entry = entry->parent) {
    if (entry->parent->parent != nullptr) entry->parent = entry->parent->parent;
  }
  return *entry;
}

Sort Sorts::flow(const Key& key, const Sort& sort) {
  Sort& known = root(key).sort;
  const Sort wider = join(known, sort);
  has_changed_ |= std::exchange(known, wider) != wider;
  return wider;
}

void Sorts::unite(const Key& a, const Key& b) {
  Entry& first = root(a);
  Entry& second = root(b);
  if (&first == &second) return;
  second.parent = &first;
  flow(a, second.sort);
  suggest(a, second.suggestion);
  has_changed_ = true;
}

void Sorts::suggest(const Key& key, const Sort& sort) {
  if (Sort& known = root(key).suggestion; !sort.is(Sort::any)) known = join(known, sort);
}

void Sorts::settle() {
  for (const bool takes_suggestions : {true, false}) {
    for (auto& [key, entry] : entries_) {
      if (entry.parent != nullptr || entry.sort.leaf != Sort::unknown) continue;
      const Sort chosen =
          takes_suggestions ? entry.suggestion : Sort{Sort::whole, entry.sort.lists};
      flow({key.first, key.second}, chosen);
    }
    if (has_changed_) return;
  }
}

}  // namespace exadevs::detail::cpp
