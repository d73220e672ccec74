#pragma once

#include <exadevs/core/detail/bytes.hpp>
#include <exadevs/time/detail/oracle.hpp>
#include <exadevs/uncertainty/detail/region.hpp>

#include <array>
#include <optional>
#include <string>

namespace exadevs::detail {

/// Where in a beat something happened: a phase, a port and a model. Every rank goes through these
/// in ascending order, so the least on any rank is what a lone rank would meet first.
using BeatPosition = std::array<Index, 3>;

/// Why an instant could not be run to its end as one branch.
struct Stop {
  enum class Kind : std::uint8_t {
    /// It depends on whether `form` is negative, or on its sign.
    negative,
    sign,
    /// The model does what `text` says with an uncertain number.
    not_linear,
    /// The model failed, or an input does not suit it, for the cause in `text`.
    fault,
    bad_input,
  };

  Kind kind = Kind::fault;
  BeatPosition position = {};
  std::string text = {};
  Time form = {};
  /// The enclosed unknowns in `form`.
  std::vector<Region::Own> enclosed = {};
  /// For `not_linear`: whether bounds would do, and the text that the model was given, if any.
  bool has_bounds = false;
  std::string shown = {};

  AtomicId model() const { return position[2]; }
};

/// Answers for the uncertain times of this thread while it lives.
class Arbiter final : public Oracle {
 public:
  /// Stands in a shown text for each uncertain number.
  static constexpr char blank = '\xff';

  /// `max_branches` is set under --method bounds.
  Arbiter(const Unknowns& unknowns, std::optional<std::uint64_t> max_branches);
  Arbiter(const Arbiter&) = delete;
  Arbiter& operator=(const Arbiter&) = delete;
  ~Arbiter() override { install(outer_); }

  /// Starts afresh on a region, which must outlive the questions.
  void begin(const Region& region);
  /// That region, with the unknowns enclosed since.
  const Region& region() const { return *region_; }
  void declare(const Region::Own& unknown);

  /// Takes the value of an uncertain integer if the method allows that many branches.
  Time split(const Time& whole);

  int sign(const Time& time) override;
  bool is_negative(const Time& time) override;
  Time floor(const Time& time) override;
  Time pick(const Time& whole) override;
  Time value(const Time& time, std::string_view use) override;
  std::string text(const Time& time) override;
  void note_saved(const Time& time) override;
  Interval range(const Time& time) override { return region_->range(time); }
  Time enclose(std::string_view operation, std::initializer_list<Time> operands,
               const Interval& range, bool is_whole) override;

  /// Says what is running.
  std::function<BeatPosition()> locate = [] { return BeatPosition{}; };
  /// The first thing that the region could not answer. All that was computed after it is void.
  std::optional<Stop> stop;
  /// The unknowns that were declared since begin().
  std::vector<Region::Own> enclosed;
  /// While set, these collect the times that are saved, and those that are shown as a blank.
  std::vector<Time>* saved = nullptr;
  std::vector<Time>* blanked = nullptr;
  /// While set, a time may be shown as its range, as the model will not read that.
  bool is_showing = false;

 private:
  Region& edit();
  void fork(Stop::Kind kind, const Time& form);
  void refuse(std::string_view what, bool has_bounds, std::string shown = {});

  const Unknowns& unknowns_;
  std::optional<std::uint64_t> max_branches_;
  Region edited_;
  const Region* region_ = &edited_;
  Oracle* outer_;
};

/// `text` with each blank filled by a range.
std::string fill_blanks(std::string_view text, std::span<const Interval> ranges);

}  // namespace exadevs::detail
