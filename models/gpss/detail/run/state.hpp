#pragma once

#include <exadevs/core/detail/bytes.hpp>
#include <exadevs/core/results.hpp>
#include <exadevs/gpss/detail/program.hpp>

#include <set>

// Everything that changes while a program runs.
namespace exadevs::gpss {

/// A transaction's place in a chain. It is void once the transaction has another `order`.
struct Ticket {
  std::int64_t priority = 0;
  std::uint64_t order = 0;
  Id transaction = none;
};

struct Event {
  Time due;
  std::uint64_t order = 0;
  /// A transaction, or else a table of rates.
  Id subject = none;
  bool is_table = false;
};

struct Stay {
  Id queue = none;
  Number since;
};

/// The position in a user chain.
using Rank = std::pair<double, std::int64_t>;

struct Transaction {
  enum class Where : std::uint8_t { gone, moving, ready, future, waiting, held, chained, meeting };

  std::int64_t number = 0;
  std::int64_t family = 0;
  std::int64_t priority = 0;
  std::uint64_t order = 0;
  Number mark;
  Where where = Where::gone;
  /// `block` is none until it enters its GENERATE.
  Id block = none;
  Id next = none;
  /// Its line or its user chain.
  Id holder = none;
  Rank rank;
  /// Its GENERATE has yet to schedule the following arrival.
  bool breeds = false;
  /// Its TRANSFER tries several blocks, so `next` is not settled.
  bool chooses = false;
  bool was_delayed = false;
  /// The facilities that it has lost for now. While there are any, its time does not pass.
  Id interruptions = 0;
  /// The end of its ADVANCE, or while it is held, the time left.
  Time due;
  std::vector<Number> parameters;
  std::vector<Stay> queues;
  std::vector<std::pair<Id, std::uint64_t>> groups;
};

/// Something that a refusal depends on.
struct Topic {
  Kind kind = Kind::system;
  Id slot = 0;

  bool operator==(const Topic&) const = default;
};

/// Transactions that one block refuses for one reason, so that only the first need try again.
struct Line {
  std::vector<Ticket> tickets;
  Id size = 0;
  /// Something has changed since its first was refused.
  bool is_awake = false;
  /// They wait to take a facility or a storage, which is of no use to try when that gets busier.
  bool claims = false;
  std::vector<Topic> topics;
  /// The block, and the attributes that its members share.
  std::vector<std::int64_t> signature;
};

/// The contents of an entity over time.
struct Usage {
  std::int64_t current = 0;
  std::int64_t maximum = 0;
  std::int64_t entries = 0;
  double area = 0;
  double since = 0;

  double area_at(double now) const { return area + static_cast<double>(current) * (now - since); }
  void add(std::int64_t units, double now) {
    area = area_at(now);
    since = now;
    current += units;
    maximum = std::max(maximum, current);
    entries += std::max<std::int64_t>(units, 0);
  }
  void reset(double now) { *this = {current, current, current, 0, now}; }
};

/// A transaction's hold on a facility.
struct Claim {
  Id transaction = none;
  /// Tells whether the transaction still exists.
  std::int64_t number = 0;
  bool preempts = false;
  /// Counts among the transaction's interruptions.
  bool suspends = false;
};

struct Facility {
  Usage usage;
  Claim owner;
  std::vector<Claim> interrupted;
  bool is_available = true;
};

struct Storage {
  Usage usage;
  /// Negative until it is defined.
  std::int64_t capacity = -1;
  bool is_available = true;
};

struct Queue {
  Usage usage;
  std::int64_t zero_entries = 0;
  std::vector<Id> tables;
};

struct Chain {
  Usage usage;
  std::map<Rank, Id> members;
  /// The link indicator: a LINK with a C operand now links.
  bool is_closed = false;
};

/// Weighted values, by West's update.
struct Histogram {
  std::int64_t entries = 0;
  double mean = 0;
  double squares = 0;
  std::vector<std::int64_t> counts;

  void add(double value, std::size_t position, std::int64_t weight);
  double deviation() const;
};

struct Table {
  /// The control statement that defined it.
  Id definition = none;
  Number first_limit;
  Number width;
  Histogram weighted;
  Histogram unweighted;
  /// The previous value of a table of differences, or the arrivals so far of a table of rates.
  std::optional<Number> memory;
  /// The order of the event that ends a table of rates' interval, or 0.
  std::uint64_t timer = 0;
};

struct Matrix {
  std::int64_t rows = 0;
  std::int64_t columns = 0;
  std::vector<Number> cells;
};

struct Group {
  std::map<std::uint64_t, Id> members;
  std::set<double> numbers;
};

struct Stream {
  /// The state of GPSS/H's generator, or else the count of what was drawn.
  std::uint64_t position = 0;
  std::int64_t seed = 0;
  /// Made one draw early, so that the processor works on it while the run goes on.
  double next = 0;
};

struct BlockState {
  std::int64_t total = 0;
  std::int64_t current = 0;
  /// Which of the program's blocks stands here.
  Id definition = none;
  std::int64_t generated = 0;
};

/// The members of a family that wait in an ASSEMBLE, a GATHER or a MATCH.
struct Meeting {
  std::int64_t missing = 0;
  std::vector<Id> members;
};

struct FileState {
  std::optional<std::string> written;
  std::uint64_t read = 0;
  /// The next write empties it.
  bool is_closed = false;
};

struct Entities {
  std::vector<Facility> facilities;
  std::vector<Storage> storages;
  std::vector<Queue> queues;
  std::vector<Chain> chains;
  std::vector<std::uint8_t> switches;
  std::vector<Number> savevalues;
  std::vector<Matrix> matrices;
  std::vector<Table> tables;
  std::vector<Group> groups;
  std::vector<Stream> streams;
  std::vector<Number> globals;
  /// The function or the expression that each now stands for.
  std::vector<Id> functions;
  std::vector<Id> variables;
  std::vector<Id> booleans;
  /// The slots of those whose numbers the run computed.
  ByKind<std::map<Key, Id>> computed;
};

struct Chains {
  std::vector<Transaction> transactions;
  std::vector<Id> unused;
  /// Heaps: the transactions that may move now, and the future events.
  std::vector<Ticket> ready;
  std::vector<Event> future;
  /// The first are each block's own, for refusals that do not depend on the transaction.
  std::vector<Line> lines;
  std::vector<Id> unused_lines;
  std::map<std::vector<std::int64_t>, Id> lines_by_signature;
  /// The lines that wait for each entity.
  ByKind<std::vector<std::vector<Id>>> watchers;
  std::map<std::pair<Id, std::int64_t>, Meeting> meetings;
  std::uint64_t last_order = 0;
  std::int64_t last_number = 0;
};

/// A report, with names such as "facilities.JOE.entries".
using Figures = std::vector<std::pair<std::string, Result::Figure>>;

struct Control {
  Id next_command = 0;
  /// The START under way.
  Id start = none;
  bool has_ended = false;
  std::int64_t termination_count = 0;
  std::int64_t snap_interval = 0;
  std::int64_t until_snap = 0;
  /// Those that were to be printed, but for the last, which is always kept.
  std::vector<Figures> earlier_reports;
  Figures last_report;
  bool prints_last_report = false;
  std::uint64_t kept_figures = 0;
  std::vector<FileState> files;
  /// The file that each of GPSS World's data streams has open.
  std::map<std::int64_t, Id> data_streams;
  std::vector<std::string> texts;
  std::map<std::string, Id> text_ids;
};

/// A transaction's way through the blocks, from one stop to the next.
struct Move {
  std::int64_t transaction = 0;
  Id first = none;
  Id last = none;
};

/// What the attempt under way has read.
struct Probe {
  std::vector<Topic> topics;
  std::vector<std::int64_t> signature;
};

struct State {
  /// GPSS's absolute clock, which CLEAR sets back to 0 at the DEVS time `origin`.
  Time clock;
  Time origin;
  Number reset_at;
  /// The DEVS time of a RESET that the run's warm-up asks for, until that is past.
  std::optional<Time> warm_up;
  Id active = none;
  std::int64_t executions = 0;
  std::uint64_t steps_at_instant = 0;
  /// Draws are GPSS/H's own, or else come from streams with this key.
  bool replays = false;
  std::uint64_t key = 0;
  std::vector<BlockState> blocks;
  Chains chains;
  Entities entities;
  Control control;
  Probe probe;
  /// The first few at this instant, for traces.
  std::vector<Move> moves;
  /// In a component: the labelled TERMINATE blocks that were entered, each with parameter 1.
  std::vector<std::pair<Id, Number>> departures;

  /// Marks it as serialisable. The codec finds the two overloads, which are compiled only once.
  auto fields() { return std::tie(clock); }
  friend void encode(detail::Writer& out, const State& state);
  friend void decode(detail::Reader& in, State& state);
};

}  // namespace exadevs::gpss
