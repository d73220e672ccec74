#include <exadevs/core/detail/digest.hpp>
#include <exadevs/core/detail/reporter.hpp>
#include <exadevs/core/detail/time_types.hpp>
#include <exadevs/core/error.hpp>
#include <exadevs/mpi/detail/checkpointer.hpp>
#include <exadevs/mpi/detail/memory.hpp>
#include <exadevs/mpi/detail/partition.hpp>
#include <exadevs/mpi/detail/protocol.hpp>
#include <exadevs/mpi/run.hpp>
#include <exadevs/text/error.hpp>

#include <fmt/core.h>

namespace exadevs {
namespace detail {
namespace {

/// What each rank tells rank 0 at the end, before its results.
struct Account {
  RankSummary rank;
  History history;
  Time lookahead;
  std::optional<Workspace::Fault> fault = {};
};

void refuse_unserializable_cut(const Share& share) {
  if (share.uncuttable_fan() == none) return;
  const FlatModel& model = share.model();
  const Fan& fan = model.fans[share.uncuttable_fan()];
  const Bundle& bundle = model.bundles[fan.bundle];
  const Span& from = model.spans[bundle.sources.first];
  const Span& to = model.spans[fan.targets.first];
  throw ModelError(fmt::format(
      "{}, before time 0: the partition cuts the coupling from its port '{}' to port '{}' of {}, "
      "but {} cannot be "
      "serialised and loaded. {} Or use --partition auto, which never cuts such a coupling.",
      FlatModel::describe(model.path(from.atomics.first)),
      model.groups[from.group].member->interface->outputs[from.port].name,
      model.groups[to.group].member->interface->inputs[to.port].name,
      FlatModel::describe(model.path(to.atomics.first)), bundle.type->name(),
      serialization_advice));
}

/// Names the first of the run's own times that `convert` throws for.
void require_times_fit(const FlatModel& model, const Time& until, void (*convert)(const Time&)) {
  try {
    convert(until);
  } catch (const TimeError& error) {
    throw InputError(fmt::format("the time type cannot hold the run's end: {}", error.what()));
  }
  for (const Fan& fan : model.fans) {
    try {
      convert(model.delays[fan.delay]);
    } catch (const TimeError& error) {
      const AtomicId sender = model.spans[model.bundles[fan.bundle].sources.first].atomics.first;
      refuse_conversion("the delay of a coupling from " + FlatModel::describe(model.path(sender)),
                        error);
    }
  }
}

/// One rank's part in one run.
template <class T>
class Run {
 public:
  Run(Job& job, const FlatModel& model, const Placement& placement, const RunOptions& options)
      : job_(job),
        transport_(job.transport()),
        model_(model),
        options_(options),
        journal_(transport_, options.recorders),
        checkpointer_(job, model, options) {
    job.together([&] { set_up(placement); });
  }

  std::optional<Summary> operator()(double started) {
    for_each_recorder([this](Recorder& recorder) { checkpointer_.open(recorder); });
    const double built = transport_.clock();
    std::exception_ptr save_error;
    Tally<T> last;
    do {
      const double start = transport_.clock();
      last = protocol_->run();
      seconds_ += transport_.clock() - start;
      try {
        if (!last.failure && !options_.checkpoints.folder.empty()) save(last.next);
      } catch (...) {
        save_error = std::current_exception();
      }
    } while (last.pause == Pause::interval && !save_error);
    protocol_->close();

    for_each_recorder([](Recorder& recorder) { recorder.close(); },
                      [&] {
                        if (last.failure) throw ModelError(last.failure->message);
                        if (save_error) std::rethrow_exception(save_error);
                        check_kernel();
                      });
    std::optional<Summary> summary = collect(last);
    if (summary) summary->build_seconds = built - started;
    return summary;
  }

 private:
  void set_up(const Placement& placement) {
    if constexpr (!std::is_same_v<T, Time>)
      require_times_fit(model_, options_.until,
                        [](const Time& time) { TimeTraits<T>::from_exact(time); });
    refuse_unserializable_cut(share_.emplace(model_, placement, job_.rank()));
    if (options_.digest) digest_.emplace(model_);
    kernel_ = std::make_unique<Kernel<T>>(*share_, options_.settings);
    if (options_.inputs) {
      Inputs inputs(model_, [this](const Time& time, Index port, const ValueView& value) {
        if (checkpointer_.admits_input(time, port, value))
          kernel_->feed(TimeTraits<T>::from_exact(time), port, value);
      });
      options_.inputs(inputs);
    }
    if (digest_)
      kernel_->observe(
          TransitionObserver([this](const Transition& event) { digest_->add(event); }));
    if (journal_.watches_transitions()) {
      kernel_->observe(
          TransitionObserver([this](const Transition& event) { journal_.add(event); }));
    }
    if (journal_.is_used())
      kernel_->observe(NoteObserver([this](const Note& note) { journal_.add(note); }));
    if (journal_.watches_outputs())
      kernel_->observe(OutputObserver([this](const TopOutput& event) { journal_.add(event); }));
    checkpointer_.restore(*kernel_, *share_, journal_);
    protocol_.emplace(*kernel_, *share_, transport_, journal_, options_);
  }

  /// Writing records can fail after the last round has said that all is well.
  void check_kernel() const {
    if (kernel_->failure()) throw ModelError(kernel_->failure()->message);
  }

  void save(const Stamp<T>& floor) {
    job_.together([this] { check_kernel(); });
    checkpointer_.save(*kernel_, *share_, journal_, floor, history(), seconds_);
  }

  /// An error from `check` takes precedence, as a recorder's is then likely to be its consequence.
  void for_each_recorder(
      const std::function<void(Recorder&)>& action, const std::function<void()>& check = [] {}) {
    job_.together([&] {
      try {
        for (Recorder* recorder : options_.recorders) {
          if (job_.rank() == 0) action(*recorder);
        }
      } catch (...) {
        check();
        throw;
      }
      check();
    });
  }

  History history() const {
    const bool has_run = kernel_->now().beat >= 0;
    return {has_run ? TimeTraits<T>::to_exact(kernel_->now().time) : Time(), kernel_->transitions(),
            kernel_->shipped(), digest_ ? digest_->value() : 0, kernel_->halt()};
  }

  Account account() const {
    Account own{{share_->node_count() - 1, kernel_->transitions(), protocol_->seconds_waited(),
                 peak_rss_bytes()},
                history(),
                Time::infinity()};
    for (const auto& [rank, channel] : share_->downstream())
      own.lookahead = std::min(own.lookahead, model_.delays[channel.lookahead]);
    return own;
  }

  /// Collective. The summary's end time, which reports need beforehand.
  Time end_time(const Tally<T>& last) {
    Writer out;
    encode(out, history().last_step);
    Time latest = checkpointer_.earlier() ? checkpointer_.earlier()->history.last_step : Time();
    for (const std::string& part : transport_.gather(out.view())) {
      Reader in(part);
      latest = std::max(latest, decoded<Time>(in));
    }
    if (!kernel_->halt() && !last.next.is_never()) latest = options_.until;
    out.clear();
    encode(out, latest);
    const std::string bytes = transport_.broadcast(std::string(out.view()));
    Reader in(bytes);
    return decoded<Time>(in);
  }

  std::optional<Summary> collect(const Tally<T>& last) {
    const Time end = end_time(last);
    Writer own;
    job_.together([&] {
      Results results;
      Reporter::cover(results, options_.settings.warm_up, end);
      Account mine = account();
      if (last.pause == Pause::none) mine.fault = kernel_->report(results);
      encode(own, mine);
      Reporter::save(own, results);
    });
    const std::vector<std::string> parts = transport_.gather(own.view());
    std::optional<Summary> summary;
    job_.together([&] {
      if (job_.rank() == 0) summary = combine(parts, last);
    });
    return summary;
  }

  Summary combine(const std::vector<std::string>& parts, const Tally<T>& last) const {
    const std::optional<SavedRun>& earlier = checkpointer_.earlier();
    Summary summary;
    Results results;
    History all = earlier ? earlier->history : History();
    std::optional<Workspace::Fault> fault;
    for (const std::string& part : parts) {
      Reader in(part);
      const auto account = decoded<Account>(in);
      Reporter::merge(in, results);
      all.merge(account.history);
      summary.ranks.push_back(account.rank);
      summary.lookahead = std::min(summary.lookahead, account.lookahead);
      if (account.fault && (!fault || account.fault->model < fault->model)) fault = account.fault;
    }
    if (fault)
      throw ModelError(model_.fault_text(fault->model, all.last_step.to_string(), fault->cause));
    summary.atomics = model_.size();
    summary.results = Reporter::list(results, model_);
    summary.transitions = all.transitions;
    summary.remote_messages = all.remote_messages;
    summary.resumed = earlier.has_value();
    summary.run_seconds = seconds_ + (earlier ? earlier->run_seconds : 0);
    // A lone rank's rounds only pace its output.
    summary.sync_rounds = job_.ranks() == 1 ? 0 : protocol_->rounds();
    explain_end(last, all, summary);
    if (digest_ && !summary.is_interrupted()) summary.digest = all.digest;
    return summary;
  }

  void explain_end(const Tally<T>& last, const History& all, Summary& summary) const {
    summary.end_time = all.last_step;
    if (last.pause != Pause::none) {
      summary.stopped_by =
          last.pause == Pause::signal ? Summary::Stop::signal : Summary::Stop::max_wall;
      summary.end_time = std::min(all.last_step, TimeTraits<T>::to_exact(last.next.time));
    } else if (const auto& halt = kernel_->halt()) {
      summary.stopped_by = Summary::Stop::halt;
      summary.halted_by = model_.path(halt->model);
      summary.halt_reason = halt->cause;
    } else if (!last.next.is_never()) {
      summary.stopped_by = Summary::Stop::until;
      summary.end_time = options_.until;
    }
  }

  Job& job_;
  Transport& transport_;
  const FlatModel& model_;
  const RunOptions& options_;
  Journal journal_;
  Checkpointer<T> checkpointer_;
  double seconds_ = 0;
  std::optional<Share> share_;
  std::optional<Digest> digest_;
  std::unique_ptr<Kernel<T>> kernel_;
  std::optional<Protocol<T>> protocol_;
};

/// Ranks that built different models would wait for one another's messages for ever.
void require_same_model(Job& job, const FlatModel& model) {
  const std::string own = std::to_string(model.fingerprint());
  const std::string first = job.transport().broadcast(own);
  job.together([&] {
    if (own != first)
      throw ModelError(fmt::format(
          "ranks 0 and {} built different models; each must build the same one", job.rank()));
  });
}

}  // namespace
}  // namespace detail

std::optional<Summary> run(Job& job, const std::function<Model()>& build,
                           const RunOptions& options) {
  const double started = job.transport().clock();
  std::optional<detail::FlatModel> model;
  job.together([&] {
    if (options.until.is_negative()) throw InputError("a run cannot end before time 0");
    model.emplace(build().network());
  });
  if (job.ranks() > 1) detail::require_same_model(job, *model);
  const detail::Placement placement = detail::partition(
      job, *model, options.partition, options.partition_encoding, options.weights);

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a template's name.
#define EXADEVS_RUN_ON(name, T) \
  if (model->time_type() == typeid(T)) return name<T>(job, *model, placement, options)(started);
  // NOLINTEND(bugprone-macro-parentheses)
  EXADEVS_FOR_EACH_TIME_TYPE(EXADEVS_RUN_ON, detail::Run)
  throw ModelError("the kernel is not compiled for the model's time type");
}

}  // namespace exadevs
