#pragma once

#include <exadevs/ddml/detail/domain.hpp>

#include <map>
#include <string>

namespace exadevs::detail::cpp {

/// What is known of a value before the run, which decides its C++ type.
struct Sort {
  /// `unknown` is that of no value at all, such as an item of `[]`.
  enum Leaf { unknown, whole, number, real, boolean, text, any };

  Leaf leaf = unknown;
  /// How many lists lie around the leaf.
  int lists = 0;

  /// The narrowest that holds all of a domain.
  static Sort of(const ddml::Domain& domain);

  bool operator==(const Sort&) const = default;
  bool is(Leaf plain) const { return *this == Sort{plain}; }
  bool is_exact() const { return lists == 0 && leaf <= number; }
  bool is_numeric() const { return lists == 0 && leaf <= real; }
  ddml::Kinds kinds() const;
  Sort item() const { return lists == 0 ? Sort{any} : Sort{leaf, lists - 1}; }
  Sort list() const;
  std::string type() const;
};

/// The narrowest that holds both.
Sort join(const Sort& a, const Sort& b);

/// The sorts of variables, ports and the like. Each begins unknown and widens as values flow into
/// it, so writing the program again until nothing widens finds them all.
class Sorts {
 public:
  /// A part of the file, and a letter if it has several.
  struct Key {
    Key(const void* part, char role = 0) : pair(part, role) {}
    std::pair<const void*, char> pair;
  };

  Sort of(const Key& key) { return root(key).sort; }
  /// Returns the sort that it then has.
  Sort flow(const Key& key, const Sort& sort);
  /// From now on they have one sort, as the two ends of a coupling must.
  void unite(const Key& a, const Key& b);
  /// What it is to be if nothing flows into it.
  void suggest(const Key& key, const Sort& sort);

  /// Gives what is still unknown its suggestion, or if there is none left, a number.
  void settle();
  /// Whether anything has widened since the last call.
  bool have_changed() { return std::exchange(has_changed_, false); }
  void note_change() { has_changed_ = true; }

 private:
  struct Entry {
    Sort sort;
    Sort suggestion;
    Entry* parent = nullptr;
  };

  Entry& root(const Key& key);

  std::map<std::pair<const void*, char>, Entry> entries_;
  bool has_changed_ = false;
};

}  // namespace exadevs::detail::cpp
