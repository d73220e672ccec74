#include <exadevs/core/modelling.hpp>
#include <exadevs/core/time_types.hpp>
#include <exadevs/models/detail/entries.hpp>

#include <ctime>
#include <string>
#include <vector>

namespace exadevs::models {
namespace {

/// The DEVStone benchmark; docs/models.md gives its structure and its counts.
struct Devstone {
  enum class Type { li, hi, ho, ho_mod };

  Type type = Type::hi;
  std::size_t width = 1;
  std::size_t depth = 1;
  /// The CPU time that each internal and each external transition burns.
  Time int_work = {};
  Time ext_work = {};
  /// The seeder fires `events` times, `period` apart, from time 0.
  std::int64_t events = 1;
  Time period = {};
  /// The time advance of an atomic that has received something.
  Time delay = {};
};

/// Spins on this thread's CPU clock, so that ranks sharing a core still do all of their work.
[[gnu::noinline]] void burn(float seconds) {
  const auto cpu_time = [] {
    timespec time{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
  };
  for (const double end = cpu_time() + seconds; cpu_time() < end;) {
  }
}

template <class T>
struct Stone {
  using TimeType = T;
  struct Ports {
    Input<int> in{"in"};
    Output<int, T> out{"out"};
  };

  T delay;
  float int_work = 0;
  float ext_work = 0;
  std::int64_t internals = 0;
  std::int64_t externals = 0;
  std::int64_t messages = 0;
  bool active = false;

  T time_advance() const { return active ? delay : TimeTraits<T>::infinity(); }
  static void output(Ports& ports) { ports.out.send(0); }

  void internal() {
    if (int_work > 0) burn(int_work);
    ++internals;
    active = false;
  }

  void external(const Ports& ports) {
    if (ext_work > 0) burn(ext_work);
    ++externals;
    messages += static_cast<std::int64_t>(ports.in.size());
    active = true;
  }

  void report(Results& results) const {
    results.add("atomics", 1);
    results.add("internal", internals);
    results.add("external", externals);
    results.add("messages", messages);
  }
};

template <class T>
struct Seeder {
  using TimeType = T;
  struct Ports {
    Output<int, T> out{"out"};
  };

  T wait;
  T period;
  std::int64_t left = 0;

  T time_advance() const { return left > 0 ? wait : TimeTraits<T>::infinity(); }
  static void output(Ports& ports) { ports.out.send(0); }

  void internal() {
    --left;
    wait = period;
  }
};

struct LevelPorts {
  Input<int> in{"in"};
  Input<int> in2{"in2"};
  Output<int> out{"out"};
  Output<int> out2{"out2"};
};

using Level = Coupled<LevelPorts>;
template <class T>
using RowOf = Component<typename Stone<T>::Ports>;

/// Each of `from` feeds the element one place further along in `to`.
template <class Row>
void connect_shifted(Level& level, const Row& from, const Row& to) {
  if (to.size() > 1)
    level.connect_pairwise(from.slice(0, to.size() - 1)->out, to.slice(1, to.size())->in);
}

template <class T, class Row = RowOf<T>>
std::vector<Row> add_rows(Level& level, const Devstone& shape, const Stone<T>& stone) {
  if (shape.type != Devstone::Type::ho_mod)
    return {level.add_array("atomic", shape.width - 1, stone)};
  std::vector<Row> rows{level.add_array("row1", shape.width - 1, stone)};
  for (std::size_t row = 2; row <= shape.width; ++row) {
    rows.push_back(level.add_array("row" + std::to_string(row), shape.width - row + 1, stone));
  }
  return rows;
}

template <class Row>
void connect_ho_mod(Level& level, const std::vector<Row>& rows,
                    const Component<LevelPorts>& child) {
  level.connect(level->in2, rows[0]->in);
  level.connect(rows[0]->out, child->in2);
  for (std::size_t row = 1; row < rows.size(); ++row) {
    level.connect(level->in2, rows[row][0]->in);
    if (row == 1) {
      level.connect(rows[1]->out, rows[0]->in);
    } else {
      connect_shifted(level, rows[row], rows[row - 1]);
    }
  }
}

template <class T>
[[gnu::cold]] Level wrap(const Level& inner, const Devstone& shape, const Stone<T>& stone) {
  Level level;
  const std::vector<RowOf<T>> rows = add_rows(level, shape, stone);
  const auto child = level.add("child", inner);
  level.connect(level->in, child->in);
  level.connect(child->out, level->out);

  if (shape.type == Devstone::Type::ho_mod) {
    connect_ho_mod(level, rows, child);
  } else if (shape.type == Devstone::Type::ho) {
    level.connect(level->in2, rows[0]->in);
    level.connect(level->in2, child->in2);
    level.connect(rows[0]->out, level->out2);
    connect_shifted(level, rows[0], rows[0]);
  } else {
    level.connect(level->in, rows[0]->in);
    if (shape.type == Devstone::Type::hi) connect_shifted(level, rows[0], rows[0]);
  }
  return level;
}

template <class T>
[[gnu::cold]] Model assemble_devstone(const Devstone& shape) {
  const Stone<T> stone{time_as<T>(shape.delay, "the parameter 'delay'"),
                       static_cast<float>(shape.int_work.to_double()),
                       static_cast<float>(shape.ext_work.to_double())};
  Level level;
  const auto innermost = level.add("atomic", stone);
  level.connect(level->in, innermost->in);
  level.connect(innermost->out, level->out);
  for (std::size_t depth = 1; depth < shape.depth; ++depth) level = wrap(level, shape, stone);

  Coupled root;
  const auto seeder =
      root.add("seeder", Seeder<T>{.wait = {},
                                   .period = time_as<T>(shape.period, "the parameter 'period'"),
                                   .left = shape.events});
  const auto model = root.add("model", level);
  root.connect(seeder->out, model->in);
  root.connect(seeder->out, model->in2);
  return root;
}

constexpr std::int64_t max_side = 10'000'000;
/// Each row of each HOmod level is an array, and each array takes memory on every rank.
constexpr std::size_t max_rows = 10'000'000;

Model build_devstone(const Arguments& arguments, TimeKind kind) {
  const Devstone shape{
      .type = static_cast<Devstone::Type>(arguments.choice("type", {"LI", "HI", "HO", "HOmod"})),
      .width = static_cast<std::size_t>(arguments.integer("width", 1, max_side)),
      .depth = static_cast<std::size_t>(arguments.integer("depth", 1, max_side)),
      .int_work = arguments.time("int_work"),
      .ext_work = arguments.time("ext_work"),
      .events = arguments.integer("events", 0),
      .period = arguments.time("period"),
      .delay = arguments.time("delay")};
  if (shape.type == Devstone::Type::ho_mod && shape.width * shape.depth > max_rows) {
    arguments.refuse("width",
                     "for HOmod, width times depth must be at most " + std::to_string(max_rows));
  }
  return with_time_type(kind, [&]<class T>() { return assemble_devstone<T>(shape); });
}

}  // namespace

ModelEntry devstone_entry() {
  return {
      .name = "devstone",
      .summary = "The DEVStone benchmark: nested levels of atomics that pass one message on",
      .parameters = {{"type", "HI", "LI, HI, HO or HOmod"},
                     {"width", "100", "components on each level"},
                     {"depth", "100", "number of levels"},
                     {"int_work", "0", "CPU time that an internal transition burns, such as 10us"},
                     {"ext_work", "0", "CPU time that an external transition burns"},
                     {"events", "1", "how many times the seeder fires"},
                     {"period", "0", "time between the seeder's events"},
                     {"delay", "0", "an atomic's time advance after an input"}},
      .build =
          [](const Arguments& arguments) { return build_devstone(arguments, TimeKind::exact); },
      .build_on = build_devstone};
}

}  // namespace exadevs::models
