#pragma once

#include <exadevs/uncertainty/detail/stage.hpp>

namespace exadevs::detail {

/// How the reply to a task begins. An error is followed by its message.
enum class Reply : std::uint8_t {
  /// Their number; for each a MomentHead, the moment, and the task that follows from it; and then a
  /// task for the children that did not fit. A task is empty where there is none.
  children,
  model_error,
  input_error,
};

/// Writes the children of one branch into a reply.
class Offspring {
 public:
  struct Child {
    /// Both are used up.
    Region& region;
    std::vector<Constraint>& constraints;
    const Time& now;
    const Due& due;
    Scene& scene;
    Stage& stage;
    /// Unknowns that are alive whatever the states hold.
    const std::vector<Symbol>& lasting;
  };

  Offspring(const Problem& problem, const ExploreOptions& options)
      : problem_(problem),
        options_(options),
        is_exact_(options.method == ExploreOptions::Method::exact) {}

  void begin(const Branch& parent, Collision collision);
  void add(const Child& child);
  void add_end_of_run(std::vector<Constraint>& constraints);
  Index count() const { return count_; }
  void finish(std::string_view rest, Writer& reply) const;

 private:
  void describe(const Child& child);
  /// Returns whether anything is left to happen.
  bool save_future(const Child& child);
  void reply_with(Ending ending, std::vector<Constraint>& constraints);

  const Problem& problem_;
  const ExploreOptions& options_;
  bool is_exact_;
  const Branch* parent_ = nullptr;
  Collision collision_ = Collision::none;
  Writer children_;
  Index count_ = 0;

  Moment moment_;
  std::vector<const SavedParcel*> parcels_;
  std::vector<const Marks*> marks_;
  Writer bytes_ = problem_.unknowns.writer();
  Writer future_ = problem_.unknowns.writer();
};

}  // namespace exadevs::detail
