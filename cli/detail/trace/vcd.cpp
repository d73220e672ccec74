#include <exadevs/cli/detail/trace/spool.hpp>
#include <exadevs/cli/detail/trace/timescale.hpp>
#include <exadevs/cli/detail/trace/trace.hpp>
#include <exadevs/core/detail/codec.hpp>
#include <exadevs/core/detail/print.hpp>
#include <exadevs/text/detail/printable.hpp>

#include <fmt/core.h>

#include <charconv>
#include <map>
#include <unordered_set>

// VCD declares its signals and its tick first, and both are known only at the end. So the changes
// wait in a spool, as lines "#TIME" and "SIGNAL VALUE".
namespace exadevs::detail {
namespace {

enum class Kind : std::uint8_t { signed_integer, unsigned_integer, real, truth, text };

struct Change {
  /// Below its model's scope, with a dot after each further scope.
  std::string signal;
  Kind kind;
  std::string value;
  /// A viewer cannot show that a value came again, so messages and transitions are counted too.
  bool is_counted;
};

/// What a rank hands in.
struct Record {
  AtomicId model;
  /// Only in a model's first record, as a deep path is costly.
  std::string scope;
  std::vector<Change> changes;
};

bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }

/// A Verilog identifier, but for the characters in `kept`. Different names stay different.
std::string identifier(std::string_view name, std::string_view kept = "") {
  std::string result = !name.empty() && is_letter(name.front()) ? "" : "_";
  for (const char c : name) {
    if (is_letter(c) || (c >= '0' && c <= '9') || c == '_' || kept.find(c) != kept.npos) {
      result += c;
    } else {
      result += fmt::format("${:02X}", static_cast<unsigned char>(c));
    }
  }
  return result;
}

/// One word of ASCII, with the octal escapes that GTKWave reads.
std::string word(std::string_view bytes) {
  std::string result;
  for (const char c : text::printable(bytes)) {
    if (c > ' ' && c <= '~' && c != '\\' && c != '$') {
      result += c;
    } else {
      result += fmt::format("\\{:03o}", static_cast<unsigned char>(c));
    }
  }
  return result;
}

std::vector<std::string_view> split_at_dots(std::string_view path) {
  std::vector<std::string_view> parts;
  for (std::size_t start = 0; start <= path.size(); start += parts.back().size() + 1)
    parts.push_back(path.substr(start, path.find('.', start) - start));
  return parts;
}

std::string scope_of(const std::string& path) {
  std::string scope = "top";
  for (const std::string_view name : split_at_dots(path)) scope += '.' + identifier(name, "[]");
  return scope;
}

Change change(std::string signal, const StateFields::Value& value, bool is_counted) {
  constexpr std::array kinds{Kind::signed_integer, Kind::unsigned_integer,
                             Kind::real,           Kind::truth,
                             Kind::text,           Kind::text};
  static_assert(kinds.size() == std::variant_size_v<StateFields::Value>);
  std::string text;
  print(text, value);
  return {std::move(signal), kinds.at(value.index()), word(text), is_counted};
}

template <class Integer>
Integer integer_in(std::string_view text) {
  Integer value = 0;
  std::from_chars(text.data(), text.data() + text.size(), value);
  return value;
}

/// Only letters, so that no code can be taken for a keyword, a time or a value.
std::string code_of(std::size_t signal) {
  std::string code;
  do {
    code += static_cast<char>('A' + signal % 26);
    signal /= 26;
  } while (signal != 0);
  return code;
}

std::string value_before_code(Kind kind, std::string_view value) {
  switch (kind) {
    case Kind::signed_integer:
      return fmt::format("b{:b} ", static_cast<std::uint64_t>(integer_in<std::int64_t>(value)));
    case Kind::unsigned_integer:
      return fmt::format("b{:b} ", integer_in<std::uint64_t>(value));
    case Kind::real:
      return fmt::format("r{} ", value);
    case Kind::truth:
      return value == "true" ? "1" : "0";
    default:
      return fmt::format("s{} ", value);
  }
}

class VcdTrace final : public Trace {
 public:
  using Trace::Trace;

  void open() override {
    begin();
    if (keeps_log_) log_.open();
  }

  void write(const Time& time, std::string_view bytes) override {
    take(time, bytes);
    if (!keeps_log_) return;
    Writer entry;
    encode(entry, time);
    entry.write(bytes.data(), bytes.size());
    const std::uint64_t size = entry.size();
    log_.write({reinterpret_cast<const char*>(&size), sizeof size});
    log_.write(entry.view());
  }

  // A VCD file cannot be appended to, so a resumed run writes it anew from a log of the records.
  void expect_saves() override { keeps_log_ = true; }

  /// The scopes are for a run that resumes without the log: records that waited do not name theirs.
  std::string save() override {
    Writer out;
    out.put_text(log_.save());
    for (const auto& [model, scope] : scopes_) {
      out.put(model);
      out.put_text(scope.path);
    }
    return std::string(out.view());
  }

  void resume(std::string_view saved) override {
    Reader parts(saved);
    const std::string_view saved_log = parts.get_text();
    while (!parts.empty()) {
      Scope& scope = scopes_[parts.get<AtomicId>()];
      scope.path = parts.get_text();
    }
    if (!log_.resume(saved_log)) return open();
    begin();
    std::ifstream log(log_.path(), std::ios::binary);
    std::string entry;
    for (std::uint64_t size = 0; log.read(reinterpret_cast<char*>(&size), sizeof size);) {
      entry.resize(size);
      log.read(entry.data(), static_cast<std::streamsize>(size));
      Reader in(entry);
      const auto time = decoded<Time>(in);
      take(time, in.rest());
    }
  }

  void close() override {
    const auto [tick, name] = timescale_.choose();
    file().write(fmt::format("$version exadevs trace {} $end\n", trace_version));
    if (name.empty()) file().write(fmt::format("$comment {} $end\n", tick_warning()));
    file().write(fmt::format("$timescale {} $end\n", name.empty() ? "1 s" : name));
    declare_signals();
    file().write("$enddefinitions $end\n#0\n");
    spool_->for_each_line([this, &tick = tick](std::string_view line) {
      if (line.starts_with('#')) {
        const Time time = TimeAccess::from_text(line.substr(1));
        return file().write(fmt::format("#{}\n", (time / tick).to_string()));
      }
      const auto number = integer_in<std::size_t>(line);
      file().write(value_before_code(signals_[number].kind, line.substr(line.find(' ') + 1)) +
                   code_of(number) + '\n');
    });
    Trace::close();
    if (keeps_log_) log_.close();
  }

  std::string remark() const override {
    return timescale_.choose().name.empty() ? path() + ": " + tick_warning() : "";
  }

 private:
  struct Signal {
    Kind kind;
    std::uint64_t count = 0;
  };
  struct Scope {
    std::string path;
    std::map<std::string, std::size_t> signals;
  };

  void begin() {
    Trace::open();
    spool_.emplace(path());
  }

  void take(const Time& time, std::string_view bytes) {
    if (time != now_) advance(time);
    Reader in(bytes);
    const auto record = decoded<Record>(in);
    Scope& scope = scopes_[record.model];
    if (!record.scope.empty()) scope.path = record.scope;
    for (const Change& change : record.changes) {
      spool_->write(
          fmt::format("{} {}\n", signal(scope, change.signal, change.kind), change.value));
      if (!change.is_counted) continue;
      const std::size_t counter = signal(scope, change.signal + "$count", Kind::unsigned_integer);
      spool_->write(fmt::format("{} {}\n", counter, ++signals_[counter].count));
    }
  }

  void describe(const Transition& transition, std::string& bytes) override {
    Record record{transition.model.id(), "", {}};
    if (introduced_.insert(record.model).second) record.scope = scope_of(transition.model.path());
    const auto add = [&record](const char* scope, std::string_view name,
                               const StateFields::Value& value, bool is_counted) {
      record.changes.push_back(change(scope + identifier(name), value, is_counted));
    };
    for (const Message& message : transition.outputs)
      add("outputs.", message.port, plain_value(message.value), true);
    for (const Message& message : transition.inputs)
      add("inputs.", message.port, plain_value(message.value), true);
    add("", "transition", std::string(name_of(transition.kind)), true);
    if (const auto fields = transition.state.fields()) {
      for (const auto& [name, value] : *fields) add("state.", name, value, false);
    } else {
      add("", "state", transition.state.text(), false);
    }
    hand_in(record, bytes);
  }

  void describe(const TopOutput& output, std::string& bytes) override {
    const Message& message = output.message;
    hand_in(
        {outside, "outputs", {change(identifier(message.port), plain_value(message.value), true)}},
        bytes);
  }

  static void hand_in(const Record& record, std::string& bytes) {
    Writer out;
    encode(out, record);
    bytes += out.view();
  }

  void advance(const Time& time) {
    if (!time.is_rational()) {
      throw std::runtime_error(
          fmt::format("{}: VCD cannot hold the irrational time {}. Use .csv or .jsonl.", path(),
                      time.to_string()));
    }
    if (!timescale_.admit(time)) {
      throw std::runtime_error(
          fmt::format("{}: VCD cannot hold the time {} exactly, as it is more than 2^63 ticks of "
                      "the unit that it shares with the earlier times. Use .csv or .jsonl.",
                      path(), time.to_string()));
    }
    now_ = time;
    spool_->write('#' + time.to_string() + '\n');
  }

  /// A signal whose values are of several kinds becomes text, which holds them all exactly.
  std::size_t signal(Scope& scope, const std::string& name, Kind kind) {
    const auto [entry, is_new] = scope.signals.try_emplace(name, signals_.size());
    if (is_new) signals_.push_back({kind});
    if (signals_[entry->second].kind != kind) signals_[entry->second].kind = Kind::text;
    return entry->second;
  }

  std::string tick_warning() const {
    return fmt::format(
        "no VCD timescale holds these times exactly, so what a viewer shows as 1 s is {} s",
        timescale_.choose().tick.to_string());
  }

  /// Models are numbered depth first, so those of one scope follow one another.
  void declare_signals() {
    constexpr std::array types{"integer 64", "reg 64", "real 64", "wire 1", "string 1"};
    std::vector<std::string> open;
    const auto enter = [&](const std::vector<std::string_view>& path) {
      const auto shared = std::mismatch(open.begin(), open.end(), path.begin(), path.end());
      for (auto left = shared.first; left != open.end(); ++left) file().write("$upscope $end\n");
      open.erase(shared.first, open.end());
      for (auto name = shared.second; name != path.end(); ++name)
        file().write(fmt::format("$scope module {} $end\n", open.emplace_back(*name)));
    };
    for (const auto& [model, scope] : scopes_) {
      for (const auto& [name, number] : scope.signals) {
        const std::string whole = scope.path + '.' + name;
        std::vector<std::string_view> parts = split_at_dots(whole);
        const std::string_view leaf = parts.back();
        parts.pop_back();
        enter(parts);
        file().write(fmt::format("$var {} {} {} $end\n",
                                 types.at(static_cast<std::size_t>(signals_[number].kind)),
                                 code_of(number), leaf));
      }
    }
    enter({});
  }

  std::unordered_set<AtomicId> introduced_;

  // Rank 0 only.
  std::optional<Spool> spool_;
  ResumableFile log_{path() + ".log"};
  bool keeps_log_ = false;
  Timescale timescale_;
  Time now_;
  std::map<AtomicId, Scope> scopes_;
  std::vector<Signal> signals_;
};

}  // namespace

std::unique_ptr<Trace> make_vcd_trace(const std::string& path) {
  return std::make_unique<VcdTrace>(path);
}

}  // namespace exadevs::detail
