#include <exadevs/gpss/detail/limits.hpp>
#include <exadevs/gpss/detail/read/clauses.hpp>
#include <exadevs/gpss/detail/read/statements.hpp>
#include <exadevs/text/detail/suggest.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <deque>
#include <filesystem>

namespace exadevs::gpss {
namespace {

constexpr std::size_t last_operand_column = 25;

bool is_remark(const Field& line) {
  const std::size_t first = line.text.find_first_not_of(" \t");
  return first == line.text.npos || line.text[first] == '*' || line.text[first] == ';';
}

std::size_t count_in(std::string_view digits) {
  std::size_t count = 0;
  std::from_chars(digits.begin(), digits.end(), count);
  return count;
}

/// Older tools join the word after TEST, GATE and LOGIC to it: TEST_GE, GATE_NU, LOGICS.
void part_joined_word(Field& line) {
  Field rest = line;
  const Field word = rest.take_word();
  // With a keyword after it, the first word is a label; after a keyword, the second is an operand.
  Field after = rest.part(rest.text.starts_with(':') ? 1 : 0);
  const Field second = after.take_word();
  if (find_keyword(word.word()) != nullptr || find_keyword(second.word()) != nullptr) return;
  for (const auto& [candidate, left] : {std::pair(second, after), std::pair(word, rest)}) {
    const std::string name = candidate.word();
    const std::size_t first = line.text.size() - left.text.size() - candidate.text.size();
    const std::size_t joint = name.find('_');
    const std::string head = name.substr(0, joint);
    const std::string tail = joint == name.npos ? "" : name.substr(joint + 1);
    if (name.size() != candidate.text.size()) continue;
    if ((head == "TEST" && relation_named(tail) != Op::constant) ||
        (head == "GATE" && find_condition(tail) != nullptr) ||
        (head == "LOGIC" && tail.size() == 1)) {
      line.text[first + joint] = ' ';
      return;
    }
    if (name == "LOGICS" || name == "LOGICR" || name == "LOGICI") {
      line.text.insert(first + name.size() - 1, " ");
      return;
    }
  }
}

class ListingReader {
 public:
  ListingReader(Folder& folder, Findings& findings) : folder_(folder), findings_(findings) {}

  Listing read(const SavedText& saved, const std::string& file) {
    listing_.is_container = saved.is_container;
    if (saved.text.find("GPSS World Simulation Report") < saved.text.find_first_of(";*"))
      throw InputError({file}, "this is a report of GPSS World, not a program.");
    findings_.attempt([&] { insert_text(saved.text, file, 0); });
    while (!pending_.empty() && findings_.errors < limits::errors)
      findings_.attempt([&] { read_statement(take()); });
    if (!carried_label_.empty())
      findings_.attempt([&] { carried_label_.refuse("no statement follows this label."); });
    return std::move(listing_);
  }

 private:
  struct Pending {
    Field line;
    unsigned depth;
  };

  Field take() {
    Field line = std::move(pending_.front().line);
    depth_ = pending_.front().depth;
    pending_.pop_front();
    return line;
  }

  void insert(const std::vector<Field>& lines, unsigned depth, const text::Place& cause) {
    inserted_lines_ += lines.size();
    for (const Field& line : lines) inserted_bytes_ += line.text.size();
    const auto give_up = [&](const text::Place& place, const std::string& message) {
      pending_.clear();
      throw Fault(place, message);
    };
    if (depth > limits::nesting) give_up(cause, "this macro or file includes itself.");
    if (inserted_lines_ > limits::lines || inserted_bytes_ > limits::file_bytes) {
      give_up(cause, fmt::format("the program has more than {} lines or {} MiB.", limits::lines,
                                 limits::file_bytes >> 20));
    }
    for (auto line = lines.rbegin(); line != lines.rend(); ++line) {
      if (line->text.size() > limits::line_bytes)
        give_up(line->place, fmt::format("this line has more than {} bytes.", limits::line_bytes));
      pending_.push_front({*line, depth});
    }
  }

  void insert_text(const std::string& text, const std::string& file, unsigned depth) {
    listing_.text += text;
    std::vector<Field> lines;
    for (std::size_t first = 0; first < text.size() && lines.size() <= limits::lines;) {
      const std::size_t end = std::min(text.find('\n', first), text.size());
      lines.push_back({text.substr(first, end - first), {file, lines.size() + 1, 1}});
      first = end + 1;
    }
    insert(lines, depth, {file});
  }

  /// A keyword may also be a label, as in END TERMINATE 1, or an entity, as in SEIZE TABLE.
  static bool begins_with_label(const Field& line, bool is_numbered) {
    Field rest = line;
    const Field first = rest.take_word();
    const Keyword* const keyword = find_keyword(first.word());
    if (keyword == nullptr || rest.text.starts_with(':')) return true;
    const Field next = rest.take_word();
    const Keyword* const second = find_keyword(next.word());
    if (second == nullptr || second->sort == Keyword::Sort::unsupported ||
        next.place.column > last_operand_column)
      return false;
    if (second->name.ends_with("MACRO") || keyword->sort == Keyword::Sort::unsupported) return true;
    if (keyword->sort == Keyword::Sort::procedure && rest.trimmed().text.starts_with('('))
      return false;
    const bool is_at_margin = is_numbered || (first.place.column <= 2 && line.text[0] != '\t');
    if (!is_at_margin || keyword->verb == Verb::terminate) return false;
    const Field after = rest.trimmed();
    return second->verb == Verb::terminate || keyword->operands.empty() ||
           (!is_remark(after) && is_blank(rest.text[0]));
  }

  [[noreturn]] static void refuse_unknown(const Field& label, const Field& name) {
    const std::vector<std::string> known = keyword_names();
    // Either may be the keyword, and a short word resembles too many.
    const bool name_first = name.text.size() > 3 || name.text.size() >= label.text.size();
    for (const Field* word : {name_first ? &name : &label, name_first ? &label : &name}) {
      if (const auto meant =
              !is_name(word->text) ? std::nullopt : text::closest(word->word(), known))
        word->refuse(
            fmt::format("unknown statement {}. Did you mean '{}'?", word->quoted(), *meant));
    }
    const Field& word = !name.empty() || label.empty() ? name : label;
    word.refuse(
        fmt::format("a block or a control statement is expected{}. A comment begins with "
                    "';' or '*'.",
                    word.empty() ? "" : ", not " + word.quoted()));
  }

  void read_statement(const Field& whole) {
    if (is_remark(whole)) return;
    Statement statement;
    Field line = whole;
    if (const Field first = whole.trimmed(); is_digit(first.text[0])) {
      const std::size_t end =
          std::min(first.text.find_first_not_of("0123456789."), first.text.size());
      if (!is_letter(first.text[end])) {
        statement.number = first.part(0, end);
        line = first.part(end);
      }
      if (is_remark(line)) return;
    }
    part_joined_word(line);
    const Field unlabelled = line;
    if (begins_with_label(line, !statement.number.empty())) {
      statement.label = line.take_word();
      if (line.text.starts_with(':') && is_remark(line = line.part(1))) {
        carried_label_ = statement.label;
        return;
      }
    }
    statement.name = line.take_word();
    statement.keyword = find_keyword(statement.name.word());
    // GPSS/H's labels begin in the first two columns.
    const bool is_indented = statement.label.place.column > 2 || whole.text[0] == '\t';
    if (statement.keyword == nullptr && is_indented &&
        find_abbreviated(statement.label.word()) != nullptr) {
      line = unlabelled;
      statement.name = line.take_word();
      statement.label = {};
    }
    if (statement.keyword == nullptr) statement.keyword = find_abbreviated(statement.name.word());
    if (statement.keyword == nullptr) refuse_unknown(statement.label, statement.name);
    if (statement.label.empty()) statement.label = std::exchange(carried_label_, {});
    if (!statement.label.empty() && !is_name(statement.label.text))
      statement.label.refuse("a label must begin with a letter.");
    if (statement.label.empty() && statement.keyword->sort == Keyword::Sort::definition &&
        (!statement.is("STORAGE") || line.trimmed().word().find('S') != 0))
      statement.label = std::exchange(statement.number, {});
    if (statement.name.text.size() != statement.name.word().size()) {
      findings_.warn(statement.name.place,
                     fmt::format("{} has a Cyrillic letter, and is read as {}.",
                                 statement.name.quoted(), statement.keyword->name));
    }
    statement.rest = line.trimmed();
    statement.is_rest_remote = statement.rest.place.column > last_operand_column &&
                               whole.text.find('\t') == whole.text.npos;
    while (statement.operand_text().text.ends_with('_') && !pending_.empty() &&
           statement.rest.text.size() < limits::line_bytes && is_continued(statement)) {
      statement.rest.text.resize(statement.operand_text().text.size() - 1);
      statement.rest.text += take().trimmed().text;
    }
    follow(std::move(statement));
  }

  /// GPSS World's names may end in an underscore.
  bool is_continued(const Statement& statement) const {
    const std::string operands = statement.operand_text().text;
    return operands.size() == 1 ||
           std::count(operands.begin(), operands.end(), '(') >
               std::count(operands.begin(), operands.end(), ')') ||
           !(is_letter(operands[operands.size() - 2]) || is_digit(operands[operands.size() - 2]));
  }

  void follow(Statement statement) {
    if (statement.keyword->sort == Keyword::Sort::unsupported) {
      statement.name.refuse(fmt::format("{} is not supported: {}.", statement.keyword->name,
                                        statement.keyword->operands));
    }
    if (statement.label.empty() && (statement.is("STARTMACRO") || statement.is("MACRO")))
      statement.name.refuse(fmt::format("{} needs a name before it.", statement.keyword->name));
    if (statement.is("STARTMACRO")) return define_macro(statement);
    if (statement.is("ENDMACRO")) statement.name.refuse("this ENDMACRO has no STARTMACRO.");
    if (statement.is("MACRO")) return expand_macro(statement);
    if (statement.is("INCLUDE") || statement.is("INSERT")) return include(statement);
    if (statement.keyword->sort == Keyword::Sort::procedure) read_clauses(statement);
    if (statement.is("FUNCTION")) read_points(statement);
    if (statement.keyword->name.ends_with("PUTPIC")) read_picture(statement);
    if (statement.is("END")) {
      const auto more = std::find_if(pending_.begin(), pending_.end(),
                                     [](const Pending& each) { return !is_remark(each.line); });
      if (more != pending_.end())
        findings_.warn(more->line.place, "this comes after END, so it is not part of the program.");
      pending_.clear();
    }
    listing_.statements.push_back(std::move(statement));
  }

  void define_macro(const Statement& statement) {
    std::vector<Field>& body = macros_[statement.label.word()] = {};
    while (!pending_.empty()) {
      const Field line = take();
      if (Field(line).take_word().word() == "ENDMACRO") return;
      body.push_back(line);
    }
    statement.name.refuse("this STARTMACRO has no ENDMACRO.");
  }

  void expand_macro(const Statement& statement) {
    const auto macro = macros_.find(statement.label.word());
    if (macro == macros_.end()) {
      std::vector<std::string> names;
      for (const auto& each : macros_) names.push_back(each.first);
      statement.label.refuse(fmt::format("no macro {} is defined above.{}",
                                         statement.label.quoted(),
                                         text::suggestion(statement.label.text, names)));
    }
    std::vector<Field> arguments = statement.operand_text().split(",");
    arguments.resize('J' - 'A' + 1);
    std::vector<Field> lines = macro->second;
    for (Field& line : lines) {
      std::string& text = line.text;
      for (std::size_t at = text.find('#'); at != text.npos && text.size() <= limits::line_bytes;) {
        const bool is_argument = text[at + 1] >= 'A' && text[at + 1] <= 'J';
        const std::string value = is_argument ? arguments[text[at + 1] - 'A'].text : "#";
        text.replace(at, is_argument ? 2 : 1, value);
        at = text.find('#', at + value.size());
      }
    }
    insert(lines, depth_ + 1, statement.name.place);
  }

  void include(const Statement& statement) {
    const Field name = unquoted(statement.operand_text());
    std::string path = folder_.locate(name);
    std::error_code ignored;
    if (!std::filesystem::exists(path, ignored))
      path = folder_.locate({name.text + ".gps", name.place});
    if (!std::filesystem::is_regular_file(path, ignored))
      name.refuse(fmt::format("there is no file {} to include.", name.quoted()));
    try {
      insert_text(folder_.read_source(path, findings_).text, path, depth_ + 1);
    } catch (const InputError& error) {
      name.refuse(error.what());
    }
  }

  /// Takes lines while they hold points; the compiler counts them.
  void read_points(Statement& statement) {
    while (!pending_.empty()) {
      Field line = pending_.front().line.trimmed();
      if (is_remark(line)) {
        take();
        continue;
      }
      // A point may begin with a name; no statement has a comma after its first word.
      Field after_name = line;
      after_name.take_word();
      if (line.text.find_first_of("0123456789.,-+/") != 0 && !after_name.text.starts_with(','))
        return;
      // A statement with a line number.
      Field words = line.part(line.text.find_first_not_of("0123456789."));
      if (is_blank(words.text[0]) && (is_remark(words) || is_name(words.take_word().text))) return;
      take();
      std::string& text = line.text;
      for (std::size_t end = end_of_operands(text); end < text.size();
           end = end_of_operands(text)) {
        const std::size_t next = std::min(text.find_first_not_of(" \t", end), text.size());
        const bool goes_on = text[next] == '/' ||
                             (text[end - 1] == '/' && text[next] != ';' && !is_letter(text[next]));
        text.erase(end, goes_on && next > end ? next - end : text.npos);
      }
      for (const Field& point : line.split("/")) {
        if (!point.empty()) statement.lines.push_back(point);
      }
    }
  }

  void read_clauses(Statement& statement) {
    ClauseReader reader;
    for (Field line = statement.rest; reader.read(line); line = take()) {
      if (pending_.empty())
        statement.name.refuse(fmt::format("this {} has no END.", statement.keyword->name));
    }
    if (reader.clauses.empty()) statement.rest.refuse("a name is expected here.");
    statement.lines = std::move(reader.clauses);
  }

  void read_picture(Statement& statement) {
    std::size_t count = 1;
    for (const Field& option : statement.operand_text().split(",")) {
      if (option.word().starts_with("LINES=")) count = count_in(option.word().substr(6));
    }
    if (count == 0 || count > pending_.size())
      statement.name.refuse("the lines of this picture are missing, or LINES is not their number.");
    while (statement.lines.size() < count) statement.lines.push_back(take());
  }

  Folder& folder_;
  Findings& findings_;
  Listing listing_;
  std::deque<Pending> pending_;
  std::map<std::string, std::vector<Field>> macros_;
  /// One that stands alone on its line, with a colon.
  Field carried_label_;
  unsigned depth_ = 0;
  std::size_t inserted_lines_ = 0;
  std::size_t inserted_bytes_ = 0;
};

}  // namespace

Listing read_listing(const SavedText& saved, const std::string& file, Folder& folder,
                     Findings& findings) {
  return ListingReader(folder, findings).read(saved, file);
}

Field unquoted(const Field& field) {
  Field inner = field;
  for (const std::string_view ends : {"()", "''", "\"\""}) {
    if (inner.text.size() >= 2 && inner.text.front() == ends[0] && inner.text.back() == ends[1])
      inner = inner.part(1, inner.text.size() - 2);
  }
  return inner;
}

}  // namespace exadevs::gpss
