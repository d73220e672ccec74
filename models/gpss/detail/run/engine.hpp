#pragma once

#include <exadevs/gpss/detail/limits.hpp>
#include <exadevs/gpss/detail/run/state.hpp>

#include <functional>

namespace exadevs::gpss {

/// The behaviour of the blocks and the control statements: a short-lived view that changes a state.
/// A fault throws ModelError with the line, the block, the transaction and the clock.
class Engine {
 public:
  Engine(const Program& program, State& state) : program_(program), state_(state) {}

  /// Makes the state that precedes the first control statement.
  void begin(std::uint64_t key, bool replays);
  /// Moves the clock, but not past the next event.
  void elapse(const Time& time);
  /// Gives a transaction from outside to a GENERATE, with parameter 1 set.
  void inject(Id block, const Number& value);
  Number text(const std::string& characters);

  /// Carries out control statements as far as need be, and makes active the transaction that moves
  /// next. False if nothing more happens at this time.
  bool select();
  /// The active transaction tries to enter its next block. It stays active if it can go on.
  void step();
  /// Does all that happens at this time. The common blocks are compiled into its loop, and what is
  /// marked noinline below stays out.
  [[gnu::flatten]] void settle();

  /// Collects the entities that change from now on.
  void note_changes(std::vector<Topic>& changes) { changes_ = &changes; }

 private:
  using Where = Transaction::Where;

  bool is_world() const { return program_.dialect == Dialect::world; }
  const Instruction& block_at(Id block) const {
    return program_.blocks[state_.blocks[block].definition];
  }
  Transaction& transaction(Id id) { return state_.chains.transactions[id]; }
  /// The one whose attributes expressions read. Making a transaction voids the reference.
  Transaction& self() {
    if (self_ == none) refuse("this reads an attribute of a transaction, and there is none here");
    return transaction(self_);
  }
  double now() {
    if (now_ < 0) now_ = state_.clock.to_double();
    return now_;
  }
  void set_clock(const Time& time) {
    state_.clock = time;
    now_ = -1;
  }
  Number clock() const {
    const Number time = Number::of(state_.clock);
    return program_.dialect == Dialect::v ? Number(time.truncated()) : time;
  }

  // faults.cpp
  [[noreturn]] static void refuse(const char* pattern, std::int64_t a = 0, std::int64_t b = 0,
                                  std::int64_t c = 0);
  [[noreturn]] void refuse(Kind kind, Id slot, const char* pattern, std::int64_t a = 0,
                           std::int64_t b = 0) const;
  [[noreturn]] void refuse(Kind kind, Id slot, const std::string& what) const;
  [[noreturn]] void fail(const RunError& error);

  // scan.cpp: which transaction moves.
  bool choose_active();
  void move();
  void count_step() {
    if (++state_.steps_at_instant <= limits::steps_at_instant) return;
    refuse("{} steps were taken without time passing, which looks like a loop",
           limits::steps_at_instant);
  }
  Id create(std::int64_t priority);
  void destroy(Id id);
  void make_ready(Id id);
  void push_ready(Id id);
  void schedule(Id id, const Time& delay);
  std::uint64_t push_event(const Time& due, Id subject, bool is_table);
  void stop(Where where);
  void detach(Id id);
  [[gnu::noinline]] void send(Id id, Id block);
  void enter_block(Id block, const Instruction& instruction);
  void suspend(Id id);
  void resume(Id id);

  // lines.cpp: transactions that blocks refuse.
  bool is_open_to_all(const Instruction& block);
  [[gnu::noinline]] bool gain_entry();
  Id find_entry();
  bool admits(const Instruction& block);
  void wait();
  Id line_for(Id block);
  void leave_line(Id id);
  void reads(Kind kind, Id slot) {
    if (is_probing_) note_topic(kind, slot);
  }
  [[gnu::noinline]] void note_topic(Kind kind, Id slot);
  const Number& reads_own(const Number& value);
  [[gnu::noinline]] void reads_anything_of_self();
  [[gnu::always_inline]] void changed(Kind kind, Id slot, bool wakes_claims = true) {
    if (changes_ != nullptr || is_watched(kind, slot)) wake(kind, slot, wakes_claims);
  }
  [[gnu::always_inline]] bool is_watched(Kind kind, Id slot) const {
    const std::vector<std::vector<Id>>& watchers = state_.chains.watchers[kind];
    return !watchers.empty() && slot < watchers.size() && !watchers[slot].empty();
  }
  [[gnu::noinline]] void wake(Kind kind, Id slot, bool wakes_claims);
  void offer(Kind kind, Id slot);
  [[gnu::noinline]] void hand_over(Kind kind, Id slot, bool only_pending);
  std::vector<Id> claimants(Id facility);

  // evaluate.cpp: operands.
  [[gnu::always_inline]] Number value(Id node) {
    const Node& found = program_.nodes[node];
    return found.op == Op::constant ? found.value : compute(found);
  }
  Id slot(Id node) {
    const Node& found = program_.nodes[node];
    return found.slot != none ? found.slot : computed_slot(found);
  }
  std::int64_t whole(Id node, std::int64_t otherwise) {
    return node == none ? otherwise : value(node).truncated();
  }
  std::int64_t amount(Id node, std::int64_t otherwise, std::int64_t least = 0) {
    return node == none ? otherwise : count_in(node, least);
  }
  std::int64_t count_in(Id node, std::int64_t least);
  bool holds(Id node) { return value(node).to_double() != 0; }
  Number value_for(Id transaction, Id node);
  [[gnu::noinline]] Number compute(const Node& node);
  Number operate(const Node& node);
  [[gnu::noinline]] Id computed_slot(const Node& entity);
  Id slot_of(Kind kind, const Key& key);
  Id block_numbered(std::int64_t number) const;
  Number attribute(const Node& node);
  Number attribute_of(Kind kind, Id slot, Attribute attribute);
  Number own_attribute(Attribute attribute);
  Number function_value(Id slot);
  Number& cell(const Node& node, Id slot);
  void assign(Id node, Number value, Word sign = Word::absent);
  void assign_for(Id id, Id node, const Number& value);

  // procedures.cpp
  Number call(const Node& node);

  // draws.cpp
  double uniform(Id stream);
  Number draw(const Node& node);
  void seed_stream(Id stream, std::int64_t seed);
  Id first_stream() const { return 0; }

  // flow.cpp: the blocks that make, delay and steer transactions.
  void execute(const Instruction& instruction);
  [[gnu::noinline]] void execute_other(const Instruction& instruction);
  Time delay_of(const Instruction& block);
  [[gnu::noinline]] Time computed_delay(const Instruction& block);
  [[gnu::noinline, gnu::flatten]] void breed(Id block, bool is_first);
  [[gnu::noinline]] std::optional<Time> offset_of(const Instruction& source);
  void generate();
  void terminate(const Instruction& block);
  void advance(const Instruction& block);
  void buffer();
  void transfer(const Instruction& block);
  void search(const Instruction& block);
  const Instruction& executed_by(const Instruction& block);
  void displace(const Instruction& block);
  void branch(Id node) {
    if (node == none) return;
    const Id block = slot(node);
    self().next = block;
  }

  // resources.cpp: facilities, storages, queues and tables.
  void take(Id facility, bool preempts);
  void preempt(const Instruction& block);
  void release(Id facility);
  [[gnu::noinline]] void give_up_claim(Id facility);
  void refill(Id facility);
  [[gnu::noinline]] bool restore_interrupted(Id facility);
  void interrupt(Id facility, Id destination, Id parameter, bool removes);
  void drop(const Claim& claim);
  bool exists(const Claim& claim);
  void funavail(const Instruction& block);
  std::int64_t room_in(Id storage);
  void use_storage(const Instruction& block);
  void queue(const Instruction& block);
  void depart(const Instruction& block);
  void tabulate(const Instruction& block);
  [[gnu::noinline]] void record_wait(Id table, const Number& since);
  void record(Id table, const Number& value, std::int64_t weight);
  [[gnu::noinline]] void time_rate(Id table);

  // sets.cpp: user chains, families and groups.
  void link(const Instruction& block);
  void unlink(const Instruction& block);
  void split(const Instruction& block);
  void meet(const Instruction& block);
  void join(const Instruction& block);
  [[gnu::noinline]] void leave_group(Id id, Id group);
  std::vector<Id> members(const Instruction& block, Id tested, Id wanted, std::int64_t most);
  void use_group(const Instruction& block);

  // control.cpp
  void make_room();
  void end_warm_up();
  void run_commands();
  void command(const Instruction& instruction);
  void start(const Instruction& instruction);
  void keep_report(bool is_printed);
  void reset(const Instruction& instruction);
  void define_table(const Instruction& instruction);

  // files.cpp
  void use_file(const Instruction& instruction);
  void for_each_item(const std::vector<Item>& items, const std::function<void(Id)>& action);
  std::string shown(const Number& value) const;
  void put(const Instruction& instruction);
  void get(const Instruction& instruction);
  void append(Id file, const std::string& characters);
  std::optional<std::string> next_line(Id file);
  Number read_value(const std::string& word, bool is_text);

  const Program& program_;
  State& state_;
  Id self_ = none;
  /// What is being carried out, for errors.
  const Instruction* at_ = nullptr;
  /// The statement of the innermost procedure under way, likewise.
  const Instruction* step_ = nullptr;
  /// The clock as a real, once it has been needed; otherwise negative.
  double now_ = -1;
  bool is_probing_ = false;
  unsigned depth_ = 0;
  std::vector<Topic>* changes_ = nullptr;
};

/// The time until the next event.
inline Time time_to_next_event(const State& state) {
  if (state.control.has_ended || state.chains.future.empty()) return Time::infinity();
  return state.chains.future.front().due - state.clock;
}

/// What an operator gives. The reader uses it too, for constants.
Number apply(Op op, const Number& a, const Number& b);

}  // namespace exadevs::gpss
