#pragma once

#include <exadevs/cli/detail/trace/filter.hpp>
#include <exadevs/cli/detail/tracers/request.hpp>
#include <exadevs/core/detail/codec.hpp>
#include <exadevs/core/detail/flat_model.hpp>
#include <exadevs/ddml/detail/value.hpp>
#include <exadevs/mpi/run.hpp>

namespace exadevs::detail {

/// Gathers figures about a run on rank 0, in the order of a run on one rank.
class Tracer : public Recorder {
 public:
  bool watches_transitions() const final { return true; }

  /// On every rank, before the run. Both outlive it. Throws InputError for ports that do not exist.
  virtual void bind(const Model& model, const FlatModel& flat) = 0;
  /// On rank 0, after a run that has ended.
  virtual void report(const Time& /*end*/, std::vector<Result>& /*results*/) const {}

 protected:
  template <class State>
  static std::string packed(const State& state) {
    Writer out;
    encode(out, state);
    return std::string(out.view());
  }
  template <class State>
  static void unpack(std::string_view bytes, State& state) {
    Reader in(bytes);
    decode(in, state);
  }
};

// A tracer with an empty file name writes none.
std::unique_ptr<Tracer> make_statistics(const std::vector<std::string>& sections,
                                        const Time& warm_up);
std::unique_ptr<Tracer> make_footprint(const TracerRequest& request, const Time& warm_up);
std::unique_ptr<Tracer> make_profile(const std::string& file, const Time& warm_up);
std::unique_ptr<Tracer> make_plot(const TracerRequest& request, const Time& warm_up);

/// PATH.PORT for a port of some atomic models, or PORT for an output of the top model.
class WatchedPort {
 public:
  /// Where an input and an output have the name, `prefers_output` decides.
  WatchedPort(const std::string& option, const std::string& text, bool prefers_output,
              const Model& model, const FlatModel& flat);

  /// These call `visit` with each message of the event that passes the port.
  template <class Visit>
  void each(const Transition& transition, Visit visit) const {
    if (is_top_ || !models_.shows(transition.model.id())) return;
    for (const Message& message : is_output_ ? transition.outputs : transition.inputs) {
      if (message.port == name_) visit(message.value, transition.model.id());
    }
  }
  template <class Visit>
  void each(const TopOutput& output, Visit visit) const {
    if (is_top_ && output.message.port == name_) visit(output.message.value, none);
  }

 private:
  TraceFilter models_;
  std::string name_;
  bool is_top_;
  bool is_output_ = true;
};

/// A message of any type as an expression sees it.
ddml::Value value_of(const ValueView& message);
/// NaN if it is neither a number nor a truth value.
double number_of(const ValueView& message);
std::string trimmed(const std::string& text);

}  // namespace exadevs::detail
