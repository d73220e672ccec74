#include <exadevs/cli/detail/summary.hpp>
#include <exadevs/core/detail/print.hpp>
#include <exadevs/gpss/gpss.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

namespace exadevs::detail {
namespace {

/// With more ranks than this, the table shows only the extremes; the JSON has them all.
constexpr std::size_t max_rank_rows = 16;
constexpr std::size_t max_result_rows = 200;
/// A shorter run's waiting is mostly its start and its end.
constexpr double least_seconds_for_hint = 0.1;

std::string row(std::string_view label, const std::string& value) {
  return fmt::format("  {:<12} {}\n", label, value);
}

std::string seconds_text(double seconds) {
  return seconds < 1 ? fmt::format("{:.3g} ms", seconds * 1e3) : fmt::format("{:.2f} s", seconds);
}

std::string mebibytes(std::uint64_t bytes) {
  return fmt::format("{:.1f} MiB", static_cast<double>(bytes) / (1 << 20));
}

double fraction(double part, double whole) { return whole > 0 ? std::min(1.0, part / whole) : 0; }

std::string results_table(const std::vector<Result>& results) {
  const std::span shown(results.data(), std::min(results.size(), max_result_rows));
  const auto name_of = [](const Result& result) {
    return result.model.empty() ? result.name : result.model + '.' + result.name;
  };
  std::size_t width = 12;
  for (const Result& result : shown) width = std::max(width, name_of(result).size());
  std::string text = results.empty() ? "" : "\nResults\n";
  for (const Result& result : shown) {
    text += fmt::format("  {:{}} ", name_of(result), width);
    print(text, result.figure);
    text += '\n';
  }
  if (shown.size() < results.size())
    text += fmt::format("  and {} more, which --json gives\n", results.size() - shown.size());
  return text;
}

std::string rank_table(const Summary& summary) {
  std::vector<std::size_t> order(summary.ranks.size());
  std::iota(order.begin(), order.end(), 0);
  std::string text = "\nRanks\n";
  if (order.size() > max_rank_rows) {
    std::stable_sort(order.begin(), order.end(), [&](auto a, auto b) {
      return summary.ranks[a].transitions > summary.ranks[b].transitions;
    });
    order.erase(order.begin() + max_rank_rows / 2, order.end() - max_rank_rows / 2);
    text = "\nThe busiest and the idlest ranks\n";
  }
  constexpr std::string_view layout = "  {:>4} {:>12} {:>8} {:>8} {:>14}\n";
  text += fmt::format(layout, "rank", "atomics", "work", "waiting", "peak memory");
  double all = 0;
  for (const RankSummary& rank : summary.ranks) all += static_cast<double>(rank.transitions);
  for (const std::size_t rank : order) {
    const RankSummary& own = summary.ranks[rank];
    text += fmt::format(
        layout, rank, own.atomics,
        fmt::format("{:.1f}%", 100 * fraction(static_cast<double>(own.transitions), all)),
        fmt::format("{:.1f}%", 100 * fraction(own.wait_seconds, summary.run_seconds)),
        mebibytes(own.peak_rss_bytes));
  }
  return text;
}

}  // namespace

std::string ending_text(const Summary& summary) {
  const std::string time = summary.end_time.to_string();
  switch (summary.stopped_by) {
    case Summary::Stop::until:
      return fmt::format("at time {}, the run's limit (--until)", time);
    case Summary::Stop::max_wall:
      return fmt::format("at time {}, out of wall time (--max-wall)", time);
    case Summary::Stop::signal:
      return fmt::format("at time {}, on a signal", time);
    case Summary::Stop::halt:
      return fmt::format("at time {}, halted by '{}': {}", time, summary.halted_by,
                         summary.halt_reason);
    default:
      return fmt::format("at time {}, with no event left", time);
  }
}

std::string counted(std::uint64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string brief_count(double count) {
  if (count < 1e4) return fmt::format("{:.0f}", count);
  if (count < 999.5e3) return fmt::format("{:.3g} k", count / 1e3);
  if (count < 999.5e6) return fmt::format("{:.3g} M", count / 1e6);
  return fmt::format("{:.1f} G", count / 1e9);
}

std::string digest_text(std::uint64_t digest) { return fmt::format("{:016x}", digest); }

std::string synchronisation_hint(const Summary& summary) {
  if (summary.ranks.size() == 1 || summary.resumed || summary.run_seconds < least_seconds_for_hint)
    return "";
  double waited = 0;
  double least_waited = 1;
  for (const RankSummary& rank : summary.ranks) {
    const double share = fraction(rank.wait_seconds, summary.run_seconds);
    waited += share / static_cast<double>(summary.ranks.size());
    least_waited = std::min(least_waited, share);
  }
  if (waited < 0.35) return "";
  if (least_waited < 0.15)
    return "The load is uneven, so some ranks mostly wait: try another --partition, or fewer "
           "ranks.";
  if (summary.lookahead.is_zero()) {
    return "Bound by synchronisation, as zero-delay couplings cross ranks: give them a delay, or "
           "try --partition metis or fewer ranks.";
  }
  return "Bound by synchronisation, as little happens within one lookahead: try fewer ranks or a "
         "larger model.";
}

std::string summary_text(const std::string& model, const Settings& settings,
                         const Summary& summary) {
  const std::uint64_t transitions = summary.transitions;
  const double rate =
      summary.run_seconds > 0 ? static_cast<double>(transitions) / summary.run_seconds : 0;
  std::string text = fmt::format("{}: {} on {}\n", model, counted(summary.atomics, "atomic model"),
                                 counted(summary.ranks.size(), "rank"));
  if (settings.semantics != Semantics::parallel)
    text += row("semantics", name_of(settings.semantics));
  text += row("ended", ending_text(summary));
  text += row("transitions", fmt::format("{} in {} ({} a second)", transitions,
                                         seconds_text(summary.run_seconds), brief_count(rate)));
  text += row("built in", seconds_text(summary.build_seconds));
  if (summary.ranks.size() == 1) {
    text += row("peak memory", mebibytes(summary.ranks[0].peak_rss_bytes));
  } else {
    text += row("lookahead",
                summary.lookahead.is_infinite() ? "unlimited, as no coupling crosses ranks"
                : summary.lookahead.is_zero()   ? "one step, as a zero-delay coupling crosses ranks"
                                                : summary.lookahead.to_string());
    text += row("traffic", fmt::format("{} between ranks, {} of synchronisation",
                                       counted(summary.remote_messages, "message"),
                                       counted(summary.sync_rounds, "round")));
  }
  if (summary.digest) text += row("digest", digest_text(*summary.digest));
  text += (gpss::is_report(summary.results) ? gpss::report_text : results_table)(summary.results);
  if (summary.ranks.size() > 1) text += rank_table(summary);
  const std::string hint = synchronisation_hint(summary);
  return hint.empty() ? text : text + '\n' + hint + '\n';
}

}  // namespace exadevs::detail
