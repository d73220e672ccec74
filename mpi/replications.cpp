#include <exadevs/core/detail/codec.hpp>
#include <exadevs/core/detail/hash.hpp>
#include <exadevs/core/distribution.hpp>
#include <exadevs/core/error.hpp>
#include <exadevs/core/moments.hpp>
#include <exadevs/mpi/detail/transport.hpp>
#include <exadevs/mpi/replications.hpp>
#include <exadevs/text/error.hpp>

#include <fmt/core.h>

#include <cmath>
#include <map>

namespace exadevs {
namespace {

/// The ranks meet after so many runs each, which bounds what waits for rank 0.
constexpr std::uint64_t runs_between_meetings = 32;

/// Hashed, so that the replications of neighbouring seeds are not the same ones shifted; and of 53
/// bits, which every reader of JSON keeps.
std::uint64_t seed_of_replication(std::uint64_t seed, std::uint64_t number) {
  return number == 0 ? seed : detail::mix(detail::mix(seed, "replication"), number) >> 11;
}

struct ReplicationOutcome {
  Summary summary = {};
  std::optional<std::string> error = {};
  bool is_bad_input = false;
};

ReplicationOutcome attempt_replication(const Replication& run_one, std::uint64_t number,
                                       std::uint64_t seed) {
  try {
    Job alone(nullptr);
    return {run_one(alone, number, seed)};
  } catch (const InputError& error) {
    return {{}, error.what(), true};
  } catch (const std::exception& error) {
    return {{}, fmt::format("replication {} (--seed {}): {}", number + 1, seed, error.what())};
  }
}

std::optional<double> number_in(const Result::Figure& figure) {
  if (const auto* count = std::get_if<std::int64_t>(&figure)) return static_cast<double>(*count);
  if (const auto* real = std::get_if<double>(&figure)) return *real;
  if (const auto* time = std::get_if<Time>(&figure)) return time->to_double();
  return std::nullopt;
}

/// Takes the runs in order of number, so that no sum depends on the number of ranks.
class Estimator {
 public:
  explicit Estimator(unsigned ranks) { all_.summary.ranks.resize(ranks); }

  void add(std::uint64_t seed, const ReplicationOutcome& outcome) {
    if (outcome.is_bad_input) throw InputError(*outcome.error);
    if (outcome.error) throw ModelError(*outcome.error);
    add_totals(outcome.summary);
    all_.seeds.push_back(seed);
    for (const Result& result : outcome.summary.results) {
      const std::optional<double> number = number_in(result.figure);
      if (!number || !std::isfinite(*number)) continue;
      const auto [at, is_new] = positions_.try_emplace({result.model, result.name}, seen_.size());
      if (is_new) {
        all_.estimates.push_back({result.model, result.name});
        seen_.emplace_back();
      }
      seen_[at->second].add(*number);
    }
  }

  Replications finish(double seconds) {
    std::map<std::string, std::size_t> first_of_model{{"", 0}};
    for (std::size_t i = 0; i < seen_.size(); ++i) {
      Estimate& estimate = all_.estimates[i];
      const auto count = static_cast<double>(seen_[i].count());
      estimate.count = seen_[i].count();
      estimate.mean = seen_[i].mean();
      estimate.deviation = std::sqrt(seen_[i].sample_variance());
      estimate.half_width = student_t_quantile(count - 1, (1 + Replications::confidence) / 2) *
                            estimate.deviation / std::sqrt(count);
      first_of_model.try_emplace(estimate.model, i + 1);
    }
    // A figure that only a later run gave must join the others of its model.
    std::ranges::stable_sort(all_.estimates, {}, [&](const Estimate& estimate) {
      return first_of_model.at(estimate.model);
    });
    for (const Estimate& estimate : all_.estimates)
      all_.summary.results.push_back({estimate.model, estimate.name, estimate.mean});
    all_.summary.run_seconds = seconds;
    return std::move(all_);
  }

 private:
  void add_totals(const Summary& run) {
    Summary& total = all_.summary;
    if (all_.seeds.empty() || run.end_time > total.end_time) {
      std::tie(total.end_time, total.stopped_by, total.halted_by, total.halt_reason) =
          std::tie(run.end_time, run.stopped_by, run.halted_by, run.halt_reason);
    }
    total.atomics = run.atomics;
    total.transitions += run.transitions;
    total.build_seconds = std::max(total.build_seconds, run.build_seconds);
    if (run.digest) total.digest = detail::mix(total.digest.value_or(0), *run.digest);
    RankSummary& rank = total.ranks[all_.seeds.size() % total.ranks.size()];
    rank.atomics = run.atomics;
    rank.transitions += run.transitions;
    rank.peak_rss_bytes = run.ranks.front().peak_rss_bytes;
  }

  Replications all_;
  std::vector<Moments> seen_;
  std::map<std::pair<std::string, std::string>, std::size_t> positions_;
};

}  // namespace

std::optional<Replications> replicate(Job& job, std::uint64_t count, std::uint64_t seed,
                                      const Replication& run_one) {
  if (count == 0) throw InputError("there must be at least one replication");
  const double started = job.transport().clock();
  Estimator estimator(job.ranks());
  for (std::uint64_t first = 0; first < count;) {
    const std::uint64_t last = std::min(count, first + runs_between_meetings * job.ranks());
    detail::Writer own;
    for (std::uint64_t number = first + job.rank(); number < last; number += job.ranks()) {
      const ReplicationOutcome outcome =
          attempt_replication(run_one, number, seed_of_replication(seed, number));
      detail::encode(own, outcome);
      if (outcome.error) break;
    }
    const std::vector<std::string> parts = job.transport().gather(own.view());
    job.together([&] {
      std::vector<detail::Reader> readers(parts.begin(), parts.end());
      for (std::uint64_t number = first; number < last && job.rank() == 0; ++number) {
        estimator.add(seed_of_replication(seed, number),
                      detail::decoded<ReplicationOutcome>(readers[number % job.ranks()]));
      }
    });
    first = last;
  }
  if (job.rank() != 0) return std::nullopt;
  return estimator.finish(job.transport().clock() - started);
}

}  // namespace exadevs
