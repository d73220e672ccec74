#include <exadevs/core/coupled.hpp>
#include <exadevs/gpss/detail/run/report.hpp>
#include <exadevs/gpss/detail/translate/process.hpp>
#include <exadevs/gpss/detail/translate/translations.hpp>

#include <fmt/core.h>

// Only one transaction moves at a time, and any operand may read any entity. So the state of the
// run travels with the moving transaction, and whichever component holds it may change it.
namespace exadevs::gpss {
namespace {

struct Token {
  std::shared_ptr<State> state;
  /// The entities that have changed since it left the controller.
  std::vector<Topic> changes;

  /// A holder acts one step after it receives, when no copy of the message is left to share with.
  Engine engine(const Program& program) {
    if (state.use_count() > 1) state = std::make_shared<State>(*state);
    Engine made(program, *state);
    made.note_changes(changes);
    return made;
  }

  /// The block whose turn it is, or none.
  Id destination() const {
    if (state->active == none) return none;
    const Transaction& moving = state->chains.transactions[state->active];
    return moving.chooses || moving.next >= state->blocks.size() ? moving.block : moving.next;
  }

  std::int64_t transaction() const {
    return state->active == none ? 0 : state->chains.transactions[state->active].number;
  }
  void show(StateFields& fields) const { fields.add("transaction", transaction()); }
};

/// An entity as it now stands.
struct Standing {
  std::string name;
  double value = 0;
  std::int64_t entries = 0;

  void show(StateFields& fields) const {
    fields.add("name", name);
    fields.add("value", value);
    fields.add("entries", entries);
  }
};

constexpr std::array shown_kinds{Kind::facility, Kind::storage, Kind::queue,    Kind::chain,
                                 Kind::table,    Kind::logic,   Kind::savevalue};

Standing standing_of(const Program& program, const State& state, const Topic& entity) {
  const Entities& all = state.entities;
  const std::string name = entity_names(program, state, entity.kind)[entity.slot];
  const auto of_usage = [&](const Usage& usage) {
    return Standing{name, static_cast<double>(usage.current), usage.entries};
  };
  switch (entity.kind) {
      // clang-format off
    case Kind::facility: return of_usage(all.facilities[entity.slot].usage);
    case Kind::storage: return of_usage(all.storages[entity.slot].usage);
    case Kind::queue: return of_usage(all.queues[entity.slot].usage);
    case Kind::chain: return of_usage(all.chains[entity.slot].usage);
    case Kind::logic: return {name, static_cast<double>(all.switches[entity.slot])};
      // clang-format on
    case Kind::table:
      return {name, all.tables[entity.slot].weighted.mean,
              all.tables[entity.slot].weighted.entries};
    default:
      const Number& saved = all.savevalues[entity.slot];
      return {name, saved.is_text() ? 0 : saved.to_double()};
  }
}

/// What the controller and the blocks have in common.
struct Layout {
  std::shared_ptr<const Program> program;
  std::vector<std::string> blocks = {};
  std::vector<std::string> entities = {};
  /// The model of each entity. The last of a kind stands for those whose numbers a run computes.
  ByKind<std::vector<Id>> models = {};
};

struct EntityModel {
  struct Ports {
    Input<Standing> in{"in"};
  };

  Standing standing;

  void external(const Ports& ports) { standing = ports.in.back(); }
  void show(StateFields& fields) const { standing.show(fields); }
};

class BlockModel {
 public:
  struct Ports {
    Input<Token> in{"in"};
    /// To the block on the next line.
    Output<Token> next{"next"};
    /// To the controller, when the transaction stops or goes elsewhere.
    Output<Token> back{"back"};
  };

  BlockModel(std::shared_ptr<const Program> program, Id block)
      : program_(std::move(program)), block_(block) {}

  Time time_advance() const { return token_.state ? Time() : Time::infinity(); }
  void external(const Ports& ports) {
    token_ = ports.in.front();
    transaction_ = token_.transaction();
  }
  void internal() {
    if (std::exchange(has_acted_, !has_acted_)) {
      token_ = {};
      return;
    }
    token_.engine(*program_).step();
    entries_ = token_.state->blocks[block_].total;
  }
  void output(Ports& ports) const {
    if (has_acted_) (token_.destination() == block_ + 1 ? ports.next : ports.back).send(token_);
  }
  void show(StateFields& fields) const {
    fields.add("line", program_->blocks[block_].place.line);
    fields.add("block", program_->blocks[block_].name);
    fields.add("transaction", transaction_);
    fields.add("entries", entries_);
  }
  auto fields() { return std::tie(token_, has_acted_, transaction_, entries_); }

 private:
  std::shared_ptr<const Program> program_;
  Id block_;
  Token token_;
  bool has_acted_ = false;
  std::int64_t transaction_ = 0;
  std::int64_t entries_ = 0;
};

/// Keeps the clock, carries out the control statements, and says which transaction moves.
class Controller {
 public:
  struct Ports {
    Input<Token> back{"back"};
    std::vector<Output<Token>> blocks;
    std::vector<Output<Standing>> entities;
  };

  explicit Controller(std::shared_ptr<const Layout> layout) : layout_(std::move(layout)) {}

  Ports ports() const {
    Ports all;
    for (const std::string& name : layout_->blocks) all.blocks.emplace_back(name);
    for (const std::string& name : layout_->entities) all.entities.emplace_back(name);
    return all;
  }

  void initialize(Context& context) {
    token_.state = std::make_shared<State>();
    begin_run(program(), *token_.state, context);
  }
  Time time_advance() const { return token_.state ? wait_ : Time::infinity(); }
  void external(const Ports& ports) {
    token_ = ports.back.front();
    wait_ = 0;
  }
  void output(Ports& ports) const {
    for (const Topic& changed : token_.changes) {
      const std::vector<Id>& models = layout_->models[changed.kind];
      if (models.empty()) continue;
      ports.entities[models[std::min<std::size_t>(changed.slot, models.size() - 1)]].send(
          standing_of(program(), *token_.state, changed));
    }
    if (token_.destination() != none) ports.blocks[token_.destination()].send({token_.state, {}});
  }
  void internal() {
    token_.changes.clear();
    if (token_.destination() != none) {
      token_ = {};
      return;
    }
    Engine engine = token_.engine(program());
    engine.elapse(wait_);
    wait_ = engine.select() || !token_.changes.empty() ? Time() : time_to_next_event(*token_.state);
  }
  void report(Results& results) const {
    if (token_.state) report_run(program(), *token_.state, results);
  }
  void show(StateFields& fields) const {
    fields.add("transaction", token_.state ? token_.transaction() : 0);
  }
  auto fields() { return std::tie(token_, wait_); }

 private:
  const Program& program() const { return *layout_->program; }

  std::shared_ptr<const Layout> layout_;
  Token token_;
  Time wait_;
};

Layout layout_of(const std::shared_ptr<const Program>& program) {
  Layout layout{program};
  std::map<std::string, int> uses;
  for (Id block = 0; block < program->block_count; ++block) {
    // A macro puts one line in several places.
    const Instruction& written = program->blocks[block];
    const std::string name = fmt::format("line{}_{}", written.place.line, written.name);
    const int use = ++uses[name];
    layout.blocks.push_back(use == 1 ? name : fmt::format("{}_{}", name, use));
  }
  for (const Kind kind : shown_kinds) {
    std::vector<std::string> names = entity_names(*program, State(), kind);
    const auto is_computed = [&](const Node& node) {
      return node.op == Op::entity && node.kind == kind && node.slot == none;
    };
    if (std::any_of(program->nodes.begin(), program->nodes.end(), is_computed))
      names.emplace_back("others");
    const std::string noun = noun_of(kind);
    for (const std::string& name : names) {
      layout.models[kind].push_back(static_cast<Id>(layout.entities.size()));
      layout.entities.push_back(noun.substr(noun.find(' ') + 1) + '_' + name);
    }
  }
  return layout;
}

}  // namespace

Model as_network(const std::shared_ptr<const Program>& program) {
  const auto layout = std::make_shared<const Layout>(layout_of(program));
  Coupled<> top;
  const auto controller = top.add(drawing_model, Controller(layout));
  std::optional<Output<Token>> previous;
  for (Id block = 0; block < program->block_count; ++block) {
    const auto added = top.add(layout->blocks[block], BlockModel(program, block));
    top.connect(controller->blocks[block], added->in);
    top.connect(added->back, controller->back);
    if (previous) top.connect(*previous, added->in);
    previous = added->next;
  }
  for (std::size_t i = 0; i < layout->entities.size(); ++i)
    top.connect(controller->entities[i], top.add(layout->entities[i], EntityModel())->in);
  return top;
}

}  // namespace exadevs::gpss
