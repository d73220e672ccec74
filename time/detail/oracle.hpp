#pragma once

#include <exadevs/time/interval.hpp>

#include <initializer_list>
#include <string>
#include <string_view>

namespace exadevs::detail {

/// Knows what the uncertain times of a branch can be. Where that does not settle a question, it
/// notes that the branch must fork and answers as one of the children would. It never throws, as a
/// model's code may neither expect that nor let it pass.
class Oracle {
 public:
  virtual ~Oracle() = default;

  /// The oracle of this thread. Throws TimeError if nothing is being explored.
  static Oracle& current();
  /// Returns the one before.
  static Oracle* install(Oracle* oracle);

  // Each takes an uncertain time.
  virtual int sign(const Time& time) = 0;
  virtual bool is_negative(const Time& time) = 0;
  /// The result may be uncertain too.
  virtual Time floor(const Time& time) = 0;
  /// The value of an uncertain integer.
  virtual Time pick(const Time& whole) = 0;
  /// The value, which the model needs in order to do what `use` says. Nothing can bound that.
  virtual Time value(const Time& time, std::string_view use) = 0;
  virtual std::string text(const Time& time) = 0;
  /// It is being written as part of a state or a message.
  virtual void note_saved(const Time& time) = 0;

  /// Of any finite time.
  virtual Interval range(const Time& time) = 0;
  /// The result of an operation that is not linear, of which only a range is known. `operation`
  /// says what the model does, and with the operands it decides the result.
  virtual Time enclose(std::string_view operation, std::initializer_list<Time> operands,
                       const Interval& range, bool is_whole = false) = 0;
};

}  // namespace exadevs::detail
