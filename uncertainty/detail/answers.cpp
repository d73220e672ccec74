#include <exadevs/text/detail/printable.hpp>
#include <exadevs/text/detail/suggest.hpp>
#include <exadevs/uncertainty/detail/answers.hpp>
#include <exadevs/uncertainty/detail/arbiter.hpp>
#include <exadevs/uncertainty/detail/trails.hpp>

#include <map>
#include <set>

namespace exadevs::detail {
namespace {

const std::string yes = "yes";
const std::string no = "no";

enum class Match { sure, unsure, none };

/// The outputs that a question is about. Its value may be spelt as in an input or a model file.
class Sought {
 public:
  explicit Sought(const Question& question) : port_(question.subject), text_(question.value) {
    if (!text_) return;
    number_ = number_in(*text_);
    if (text_->size() > 1 && text_->front() == text_->back() &&
        (text_->front() == '\'' || text_->front() == '"'))
      unquoted_ = text_->substr(1, text_->size() - 2);
  }

  Match match(const Moment::Output& output) const {
    if (output.port != port_) return Match::none;
    if (!text_ || is_value(fill_blanks(output.text, output.ranges))) return Match::sure;
    if (std::ranges::all_of(output.ranges, &Interval::is_point)) return Match::none;
    return output.text.size() > 1 || (number_ && output.ranges[0].contains(*number_))
               ? Match::unsure
               : Match::none;
  }

 private:
  static std::optional<Time> number_in(const std::string& text) {
    try {
      return Time::parse(text);
    } catch (const TimeError&) {
      return std::nullopt;
    }
  }

  /// A list or a struct without the blanks between its items.
  static std::string compact(const std::string& text) {
    if (text.find_first_of("[{(") != 0) return text;
    std::string kept;
    bool is_quoted = false;
    for (const char c : text) {
      if (c == '\'') is_quoted = !is_quoted;
      if (c != ' ' || is_quoted || kept.back() != ',') kept += c;
    }
    return kept;
  }

  bool is_value(const std::string& shown) const {
    if (shown == unquoted_ || compact(shown) == compact(*text_)) return true;
    if (!number_ || number_in(shown) != number_) return false;
    // What no number prints as, such as 007 or 1min, is a text.
    const std::string exact = number_->to_string();
    return shown == exact || shown == exact + ".0" || shown.find('e') != std::string::npos;
  }

  std::string port_;
  std::optional<std::string> text_;
  std::optional<std::string> unquoted_;
  std::optional<Time> number_;
};

/// Carries a question along every way through the graph, until the way has answered it. Inputs that
/// have not answered yet travel on together wherever they have the same future.
class Inquiry {
 public:
  Inquiry(const Graph& graph, const Question& question, bool is_about_port)
      : graph_(graph),
        question_(question),
        sought_(question),
        is_about_port_(is_about_port),
        is_about_state_(question.kind == Question::Kind::state),
        trails_(graph) {}

  Answer run() {
    pass_on(none, {{is_about_state_ ? "(none)" : no, Region(graph_.problem.unknowns), none}});
    for (const Index node : graph_.order()) {
      auto waiting = waiting_.extract(node);
      if (!waiting) continue;
      std::vector<Traveller> travellers;
      for (auto& [key, traveller] : waiting.mapped()) travellers.push_back(std::move(traveller));
      const Ending ending = graph_[node].head.ending;
      if (ending == Ending::unexplored) {
        answer_.is_complete = false;
      } else if (ending != Ending::none) {
        for (const Traveller& traveller : travellers) end(traveller, ending);
      }
      pass_on(node, travellers);
    }
    if (question_.kind == Question::Kind::when) find_times();
    return concluded();
  }

 private:
  struct Traveller {
    /// The answer, if nothing more happens in time.
    std::string text;
    Region region;
    Index trail;
  };

  void conclude(const std::string& text, Index trail) {
    if (!outcomes_.contains(text)) outcomes_.emplace(text, trails_.witness(trail));
  }

  void end(const Traveller& traveller, Ending ending) {
    conclude(ending == Ending::failure && is_about_state_ ? "(failed)" : traveller.text,
             traveller.trail);
  }

  void pass_on(Index node, const std::vector<Traveller>& travellers) {
    for (const Index child : graph_.children(node)) {
      const Moment moment = graph_.moment(child);
      for (Traveller traveller : travellers) {
        if (enter(traveller.region, moment)) arrive(child, moment, std::move(traveller));
      }
    }
  }

  /// Takes the traveller to a node whose time is on one side of the question's, if it can be.
  bool step(Traveller& traveller, Index node, const Moment& moment, bool is_late) {
    const Time& limit = question_.time;
    if (limit.is_infinite()) {
      if (!is_late) traveller.trail = trails_.extend(traveller.trail, node);
      return !is_late;
    }
    // A state is that after the events at its time, while "before" leaves them out.
    const bool is_strict = is_late == is_about_state_;
    if (!graph_.is_exact) {
      const Interval& when = moment.when;
      const Bound room = is_late ? Bound{when.upper - limit, when.upper_open || is_strict}
                                 : Bound{limit - when.lower, when.lower_open || is_strict};
      return !(room < Bound{});
    }
    const Constraint side{is_late ? limit - moment.time : moment.time - limit, is_strict};
    const Region::Effect effect = traveller.region.constrain(side);
    if (effect == Region::Effect::impossible) return false;
    traveller.trail = trails_.extend(
        traveller.trail, node, effect == Region::Effect::none ? std::nullopt : std::optional(side));
    return true;
  }

  void arrive(Index node, const Moment& moment, Traveller traveller) {
    if (Traveller late = traveller;
        !outcomes_.contains(late.text) && step(late, node, moment, true))
      conclude(late.text, late.trail);
    if (!step(traveller, node, moment, false)) return;

    if (is_about_state_) {
      note_state(moment, traveller.text);
    } else if (const Match match = match_in(moment); match != Match::none) {
      Interval when = graph_.is_exact ? traveller.region.range(moment.time) : moment.when;
      answer_.first_times ? answer_.first_times->include(when) : void(answer_.first_times = when);
      if (match == Match::sure) {
        if (!outcomes_[yes]) outcomes_[yes] = trails_.witness(traveller.trail);
        return;
      }
      outcomes_.try_emplace(yes);
      is_unsure_ = true;
    }
    traveller.region.keep(
        [&](Symbol symbol) { return moment.alive.contains(symbol, graph_.problem.unknowns); });
    auto key = std::pair(traveller.text, bytes_of(traveller.region));
    waiting_[graph_[node].junction].try_emplace(std::move(key), std::move(traveller));
  }

  void note_state(const Moment& moment, std::string& text) const {
    if (is_about_port_) {
      for (const Moment::Output& output : moment.outputs) {
        if (output.port == question_.subject) text = fill_blanks(output.text, output.ranges);
      }
      return;
    }
    for (const TreeNode::State& state : moment.states) {
      if (state.model == question_.subject) text = state.text;
    }
  }

  Match match_in(const Moment& moment) const {
    Match best = Match::none;
    for (const Moment::Output& output : moment.outputs)
      best = std::min(best, sought_.match(output));
    return best;
  }

  void find_times() {
    for (Index node = 0; node < graph_.size(); ++node) {
      if (graph_[node].head.outputs == 0) continue;
      const Moment moment = graph_.moment(node);
      if (match_in(moment) == Match::none) continue;
      answer_.times ? answer_.times->include(moment.when) : void(answer_.times = moment.when);
    }
    answer_.is_complete &= graph_.is_complete();
  }

  Answer concluded() {
    using Verdict = Answer::Verdict;
    // Without all the starts, whole ways are missing.
    answer_.is_complete &= graph_.has_all_starts();
    for (auto& [text, witness] : outcomes_) {
      // An input that may have given the uncertain value is no witness against it.
      answer_.outcomes.push_back(
          {text, is_unsure_ && text == no ? std::nullopt : std::move(witness)});
    }
    if (!is_about_state_) std::reverse(answer_.outcomes.begin(), answer_.outcomes.end());
    if (question_.kind != Question::Kind::when) answer_.first_times.reset();
    const bool is_open = !answer_.is_complete || outcomes_.size() != 1;
    answer_.verdict = is_open                                      ? Verdict::possibly
                      : is_about_state_ || outcomes_.contains(yes) ? Verdict::always
                                                                   : Verdict::never;
    return std::move(answer_);
  }

  const Graph& graph_;
  const Question& question_;
  Sought sought_;
  bool is_about_port_;
  bool is_about_state_;
  Trails trails_;
  std::unordered_map<Index, std::map<std::pair<std::string, std::string>, Traveller>> waiting_;
  std::map<std::string, std::optional<ExactInput>> outcomes_;
  bool is_unsure_ = false;
  Answer answer_;
};

}  // namespace

Answer answer(const Graph& graph, const Question& question, bool is_about_port) {
  const Arbiter arbiter(graph.problem.unknowns, std::nullopt);
  return Inquiry(graph, question, is_about_port).run();
}

std::optional<std::string> remark_on_value(const Graph& graph, const Question& question) {
  constexpr std::size_t most_values = 1000;
  if (!question.value) return std::nullopt;
  const Arbiter arbiter(graph.problem.unknowns, std::nullopt);
  const Sought sought(question);
  std::set<std::string> others;
  for (Index node = 0; node < graph.size(); ++node) {
    if (graph[node].head.outputs == 0) continue;
    const Moment moment = graph.moment(node);
    for (const Moment::Output& output : moment.outputs) {
      if (sought.match(output) != Match::none) return std::nullopt;
      if (output.port == question.subject && others.size() < most_values)
        others.insert(fill_blanks(output.text, output.ranges));
    }
  }
  if (others.empty()) return std::nullopt;
  return text::printable("no output on '" + question.subject + "' in the tree has the value '" +
                         *question.value + "'." +
                         text::suggestion(*question.value, {others.begin(), others.end()}));
}

}  // namespace exadevs::detail
