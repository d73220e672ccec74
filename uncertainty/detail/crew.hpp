#pragma once

#include <exadevs/mpi/detail/transport.hpp>
#include <exadevs/uncertainty/detail/expander.hpp>

namespace exadevs::detail {

/// One rank of a process group. The group's first rank gets the batches and passes them on.
class Crew {
 public:
  Crew(const ModelEntry& entry, const Arguments& arguments, const Problem& problem,
       const ExploreOptions& options, Job& group)
      : group_(group.transport()), expander_(entry, arguments, problem, options, group) {}

  // For the first rank.
  /// `between` is called after each task. The replies are valid until the next call.
  std::string_view work_on(std::string_view batch, const std::function<void()>& between = {});
  /// Answers the batches that rank 0 of `link` sends, up to an empty one.
  void serve(Transport& link);
  void dismiss() { group_.broadcast({}); }

  /// For the others, until they are dismissed.
  void follow();

  std::uint64_t rounds() const { return expander_.rounds(); }

 private:
  std::string_view answer(std::string_view batch, const std::function<void()>& between);

  Transport& group_;
  Expander expander_;
  Writer replies_;
};

}  // namespace exadevs::detail
