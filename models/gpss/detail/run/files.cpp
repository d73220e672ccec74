#include <exadevs/gpss/detail/limits.hpp>
#include <exadevs/gpss/detail/run/engine.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

// Files are part of the state, so checkpoints, ranks and replications need not know of them.
namespace exadevs::gpss {
namespace {

/// A line's words end at a blank or a comma, unless they are in quotes.
std::optional<std::string> take_word(std::string& line) {
  line.erase(0, line.find_first_not_of(" \t,"));
  if (line.empty()) return {};
  const bool is_quoted = line[0] == '\'' || line[0] == '"';
  const std::size_t end = is_quoted ? line.find(line[0], 1) : line.find_first_of(" \t,");
  const std::size_t first = is_quoted ? 1 : 0;
  std::string word = line.substr(first, end - first);
  line.erase(0, end == line.npos ? end : end + 1);
  return word;
}

}  // namespace

Number Engine::text(const std::string& characters) {
  Control& control = state_.control;
  if (characters.size() > limits::line_bytes)
    throw RunError(fmt::format("a text may have at most {} bytes", limits::line_bytes));
  const auto [found, is_new] = control.text_ids.try_emplace(characters, control.texts.size());
  if (is_new) control.texts.push_back(characters);
  if (std::ssize(control.texts) > limits::entities)
    throw RunError(fmt::format("there are more than {} texts", limits::entities));
  return Number::text(found->second);
}

std::string Engine::shown(const Number& value) const {
  return value.is_text() ? state_.control.texts[value.text_id()] : value.to_string();
}

void Engine::append(Id file, const std::string& characters) {
  FileState& open = state_.control.files[file];
  const File& named = program_.files[file];
  if (!open.written) open.written = named.appends ? named.contents.value_or("") : "";
  if (std::exchange(open.is_closed, false) && !named.appends) open.written->clear();
  *open.written += characters;
  if (open.written->size() > limits::output_bytes)
    throw RunError(fmt::format("a file may get at most {} MiB", limits::output_bytes >> 20));
}

std::optional<std::string> Engine::next_line(Id file) {
  FileState& open = state_.control.files[file];
  const File& named = program_.files[file];
  const std::optional<std::string>& contents =
      open.written && file != 0 ? open.written : named.contents;
  if (!contents) throw RunError(fmt::format("the file '{}' does not exist", named.path));
  if (open.read >= contents->size()) return {};
  const std::size_t end = std::min(contents->find('\n', open.read), contents->size());
  const std::size_t first = std::exchange(open.read, end + 1);
  return contents->substr(first, end - first);
}

Number Engine::read_value(const std::string& word, bool is_text) {
  const std::size_t first = word.starts_with('-') || word.starts_with('+') ? 1 : 0;
  const bool is_number = word.find_first_not_of("0123456789.eE+-") == word.npos &&
                         word.find_first_of("0123456789.") == first;
  if (is_text || !is_number) return text(word);
  const Number size = Number::parse(word.substr(first));
  return word[0] == '-' ? -size : size;
}

void Engine::for_each_item(const std::vector<Item>& items, const std::function<void(Id)>& action) {
  for (const Item& item : items) {
    if (item.body.empty()) {
      action(item.node);
      continue;
    }
    const auto [first, last, step] = item.first_last_step;
    const Number stride = step == none ? Number(1) : value(step);
    const Number end = value(last);
    for (Number at = value(first); compare(at, end) * compare(stride, Number()) <= 0;
         at = at + stride) {
      count_step();
      assign(item.node, at);
      for_each_item(item.body, action);
    }
  }
}

/// Each run of asterisks in the picture takes a value, and grows if that does not fit.
void Engine::put(const Instruction& instruction) {
  const std::string& picture = instruction.picture;
  std::string filled;
  std::size_t at = 0;
  for_each_item(instruction.items, [&](Id node) {
    const Number seen = value(node);
    const std::size_t first = picture.find('*', at);
    if (first == picture.npos) return;
    std::size_t end = picture.find_first_not_of('*', first);
    std::size_t decimals = 0;
    if (picture.compare(end, 2, ".*") == 0) {
      decimals = picture.find_first_not_of('*', end + 1) - end - 1;
      end += decimals + 1;
    }
    filled += picture.substr(at, first - at);
    at = end;
    filled += seen.is_text() ? fmt::format("{:<{}}", shown(seen), end - first)
                             : fmt::format("{:>{}.{}f}", seen.to_double(), end - first,
                                           std::min<std::size_t>(decimals, 30));
  });
  append(instruction.target, filled + picture.substr(at));
}

/// Begins on a new line. Operands A and B are where to go at the file's end, and on a bad value.
void Engine::get(const Instruction& instruction) {
  std::string line;
  std::optional<std::size_t> exit;
  for_each_item(instruction.items, [&](Id node) {
    if (exit) return;
    std::optional<std::string> word = take_word(line);
    while (!word) {
      std::optional<std::string> next = next_line(instruction.target);
      if (!next && !instruction.has(A))
        throw RunError(instruction.target == 0 ? "standard input has no more values"
                                               : "the file has no more values");
      if (!next) return void(exit = A);
      word = take_word(line = *next);
    }
    const Node& target = program_.nodes[node];
    const bool is_text = target.kind == Kind::global &&
                         program_.globals[slot(target.operands[0])].type == Global::Type::text;
    const Number read = read_value(*word, is_text);
    if (read.is_text() == is_text) return assign(node, read);
    if (!instruction.has(B)) throw RunError(fmt::format("'{}' was read for a number", *word));
    exit = B;
  });
  if (!exit) return;
  if (self_ != none) return branch(instruction.operands[*exit]);
  state_.control.next_command = static_cast<Id>(whole(instruction.operands[*exit], 0));
}

/// GPSS World's data streams, and the CLOSE of GPSS/H.
void Engine::use_file(const Instruction& instruction) {
  const auto& operands = instruction.operands;
  Control& control = state_.control;
  const auto close = [&](Id file) {
    control.files[file].read = 0;
    control.files[file].is_closed = true;
  };
  if (instruction.verb == Verb::close && instruction.target != none)
    return close(instruction.target);
  const std::int64_t number = whole(operands[B], 1);
  if (instruction.verb == Verb::open) {
    control.data_streams[number] = instruction.target;
    return;
  }
  const auto stream = control.data_streams.find(number);
  if (stream == control.data_streams.end()) {
    if (instruction.has(C)) return branch(operands[C]);
    throw RunError(fmt::format("data stream {} is not open", number));
  }
  const Id file = stream->second;
  if (instruction.verb == Verb::write) return append(file, shown(value(operands[A])) + '\n');
  if (instruction.verb == Verb::close) {
    if (instruction.has(A)) assign(operands[A], Number());
    control.data_streams.erase(stream);
    return close(file);
  }
  const std::optional<std::string> line = next_line(file);
  if (line) return assign(operands[A], read_value(*line, false));
  if (!instruction.has(C)) throw RunError("the file has no more lines");
  branch(operands[C]);
}

}  // namespace exadevs::gpss
