#include <exadevs/text/detail/ascii.hpp>
#include <exadevs/text/detail/suggest.hpp>

#include <algorithm>
#include <numeric>

namespace exadevs::text {
namespace {

constexpr std::size_t max_listed = 12;
constexpr std::size_t max_edits = 3;
constexpr std::size_t min_prefix = 3;
// Comparing costs the product of two lengths, and nobody mistypes a name this long.
constexpr std::size_t max_compared_length = 1000;

// Insertions, deletions, replacements and swaps of neighbours.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> older(b.size() + 1);
  std::vector<std::size_t> last(b.size() + 1);
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    older.swap(last);
    last.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t replace = last[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
      row[j] = std::min({last[j] + 1, row[j - 1] + 1, replace});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        row[j] = std::min(row[j], older[j - 2] + 1);
      }
    }
  }
  return row.back();
}

// Lower is more alike, and any misspelling beats any abbreviation. Empty for unrelated names.
std::optional<std::size_t> unlikeness(std::string_view typed, std::string_view name) {
  const std::size_t shorter = std::min(typed.size(), name.size());
  const std::size_t longer = std::max(typed.size(), name.size());
  const std::size_t allowed = std::min((longer + 1) / 3, max_edits);
  if (longer - shorter <= allowed && longer <= max_compared_length) {
    if (const std::size_t edits = edit_distance(typed, name); edits <= allowed) return edits;
  }
  if (shorter >= min_prefix && typed.substr(0, shorter) == name.substr(0, shorter)) {
    return max_edits + longer - shorter;
  }
  return std::nullopt;
}

}  // namespace

std::optional<std::string> closest(std::string_view typed, const std::vector<std::string>& known) {
  const std::string wanted = detail::lower(typed);
  std::optional<std::string> best;
  std::size_t best_score = 0;
  for (const std::string& name : known) {
    const auto score = unlikeness(wanted, detail::lower(name));
    if (score && (!best || *score < best_score)) {
      best = name;
      best_score = *score;
    }
  }
  return best;
}

std::string suggestion(std::string_view typed, const std::vector<std::string>& known) {
  if (known.empty()) return "";
  if (const auto name = closest(typed, known)) return " Did you mean '" + *name + "'?";

  const std::size_t listed = std::min(known.size(), max_listed);
  std::string sentence = " Choose from: " + known.front();
  for (std::size_t i = 1; i < listed; ++i) sentence += ", " + known[i];
  if (listed < known.size()) sentence += " and " + std::to_string(known.size() - listed) + " more";
  return sentence + ".";
}

}  // namespace exadevs::text
