#pragma once

#include <exadevs/uncertainty/detail/candidates.hpp>
#include <exadevs/uncertainty/detail/offspring.hpp>

#include <map>
#include <memory>

namespace exadevs::detail {

/// Finds the children of a branch: one for each set of things that can happen next, and for each
/// way in which the models' comparisons can then come out. All ranks of a group do so together.
class Expander {
 public:
  Expander(const ModelEntry& entry, const Arguments& arguments, const Problem& problem,
           const ExploreOptions& options, Job& group);

  /// The task that finds the starts.
  static std::string first_task();
  /// Collective. Appends the reply, which depends on the task alone.
  void expand(std::string_view task, Writer& reply);

  /// Exchanges among the group's ranks so far.
  std::uint64_t rounds() const { return rounds_; }

 private:
  /// Some of the branch's inputs, for which the first `decided` candidates are placed.
  struct Part {
    Region region;
    std::vector<Constraint> constraints = {};
    /// The candidates that come next, in ascending order; none where the run ends first.
    std::vector<Index> next = {};
    Index decided = 0;

    bool narrow(const Constraint& constraint);
  };
  /// The model as it is built for some values of the uncertain parameters.
  struct Variant {
    std::unique_ptr<Stage> stage;
    /// Its constants may hold these, though no state does.
    std::vector<Symbol> symbols;
  };

  void load_progress(Reader in);
  std::string task_for_rest(std::string_view branch) const;
  /// Returns whether all are done.
  bool expand_parts();
  void open_part(Index first);
  bool place_candidates(Part& part);
  void end_run(Part& part);
  void play(Part& part);
  void start(Part& part);
  bool forks(Part& part, const Stop& stop, const Stage* stage, const Time& now);
  void adopt_enclosed(Part& part);
  std::unique_ptr<Stage> build(Job& job);
  const Variant& variant();

  const ModelEntry& entry_;
  const Arguments& arguments_;
  const Problem& problem_;
  const ExploreOptions& options_;
  bool is_exact_;
  Job& group_;
  Job alone_{nullptr};
  Arbiter arbiter_;
  /// By Branch::variant.
  std::map<std::string, Variant, std::less<>> variants_;
  std::uint64_t rounds_ = 0;

  Branch branch_;
  bool is_start_ = false;
  std::vector<Candidate> candidates_;
  /// The next candidate to be tried as the first; one past the last stands for the end of the run.
  Index next_first_ = 0;
  std::vector<Part> parts_;
  Offspring offspring_;
};

}  // namespace exadevs::detail
