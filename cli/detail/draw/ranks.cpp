#include <exadevs/cli/detail/draw/diagrams.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace exadevs::detail::draw {
namespace {

constexpr Index palette_size = 6;
constexpr std::size_t listed_ranks = 12;

std::string swatch(Index rank, const char* glyph, std::size_t count = 1) {
  std::string glyphs;
  for (std::size_t i = 0; i < count; ++i) glyphs += glyph;
  return small(glyphs, fmt::format("c{}", rank % palette_size));
}

/// Such as "ranks 0–2, 5".
std::string rank_names(const std::map<Index, Index>& shares) {
  std::string names;
  for (const auto& [rank, count] : shares) {
    if (!shares.contains(rank - 1)) {
      names += fmt::format("{}{}", names.empty() ? "" : ", ", rank);
    } else if (!shares.contains(rank + 1)) {
      names += fmt::format("–{}", rank);
    }
  }
  if (names.size() > 20) return grouped(shares.size()) + " ranks";
  return (shares.size() == 1 ? "rank " : "ranks ") + names;
}

}  // namespace

std::string grouped(std::uint64_t count) {
  return count < 1000 ? std::to_string(count)
                      : fmt::format("{},{:03}", grouped(count / 1000), count % 1000);
}

std::string rank_colour(Index rank) { return colour(fmt::format("c{}", rank % palette_size)); }

std::string rank_bar(const Cuts& cuts, Range atomics) {
  constexpr double length = 8;
  const std::map<Index, Index> shares = cuts.shares(atomics);
  std::string bar;
  std::size_t shown = 0;
  for (const auto& [rank, count] : shares) {
    if (shown++ == listed_ranks) break;
    bar +=
        swatch(rank, "■",
               shares.size() == 1 ? 1 : std::max(1L, std::lround(length * count / atomics.size())));
  }
  return shares.empty() ? "" : bar + small("&nbsp; " + rank_names(shares));
}

void explain_ranks(Graph& graph, const Cuts& cuts, Range atomics, const std::string& method) {
  constexpr Index per_line = 4;
  std::map<Index, Index> shares = cuts.shares(atomics);
  graph.note(
      small(fmt::format("Atomic models on each rank, with the partition {}:", plain(method))));
  std::string line;
  const Index listed = std::min<Index>(cuts.ranks(), listed_ranks);
  for (Index rank = 0; rank < listed; ++rank) {
    line += swatch(rank, "■") + small(fmt::format("&nbsp; rank {}: {}&nbsp; &nbsp; &nbsp;", rank,
                                                  grouped(shares[rank])),
                                      "ink");
    if ((rank + 1) % per_line == 0 || rank + 1 == listed) graph.note(std::exchange(line, ""));
  }
  if (cuts.ranks() > palette_size)
    graph.note(small(fmt::format("Colours repeat over the {} ranks.", grouped(cuts.ranks()))));
}

}  // namespace exadevs::detail::draw
