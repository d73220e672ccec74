#include <exadevs/gpss/detail/limits.hpp>
#include <exadevs/gpss/detail/read/compiler.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace exadevs::gpss {

Id Compiler::file_at(const Field& name) {
  std::vector<File>& files = program_.files;
  if (name.word() == "CON" || name.word() == "CON:") return 0;
  const std::string path = folder_.locate(name);
  const auto found =
      std::find_if(files.begin(), files.end(), [&](const File& each) { return each.path == path; });
  if (found != files.end()) return static_cast<Id>(found - files.begin());
  files.push_back({path});
  return static_cast<Id>(files.size() - 1);
}

void Compiler::declare_file(const Statement& statement) {
  const Fields fields = operands_of(statement, statement.rest);
  if (fields[0].text.find_first_of("'\"") != 0)
    fields[0].refuse("only a name in quotes is supported for a file.");
  if (fields.size() > 2 || (fields.size() == 2 && fields[1].word() != "APPEND"))
    fields.back().refuse("only APPEND can follow the name of the file.");
  const Id file = file_at(unquoted(fields[0]));
  program_.files[file].appends = fields.size() == 2;
  if (!files_.emplace(statement.label.word(), file).second)
    statement.label.refuse("a second FILEDEF for one name is not supported.");
}

/// Without a FILEDEF, the label is the file's name.
Id Compiler::file_labelled(const Field& label) {
  const std::string name = label.word();
  if (files_.contains(name)) return files_[name];
  if (name == "SYSPRINT" || name == "SCREEN" || name == "SERCOM" || name == "GUSER") return 0;
  if (!is_name(name)) label.refuse("the label of a FILEDEF is expected here.");
  return file_at({name, label.place});
}

void Compiler::use_file(Id file, bool writes, const text::Place& place) {
  File& used = program_.files[file];
  (writes ? used.is_written : used.is_read) = true;
  if (program_.is_open && (file == 0) != writes)
    throw Fault(place, "a program that is a component cannot write files or read standard input.");
  if (file == 0) return;
  if (writes) folder_.refuse_overwriting(used.path, place);
  if (!writes || used.appends) used.contents = folder_.read_data(used.path, place);
}

/// Such as (&A,(&B(&I),&I=1,3)), where the inner brackets are a loop.
std::vector<Item> Compiler::read_items(const Field& list, bool are_targets, unsigned depth) {
  if (depth > limits::nesting) list.refuse("this list is too deep.");
  const Field inner = list.part(1, list.text.size() - 2);
  // Brackets that merely begin and end an expression, as in (A)+(B), hold no list.
  int open = 0;
  const bool is_list =
      list.text.starts_with('(') && list.text.ends_with(')') &&
      std::none_of(inner.text.begin(), inner.text.end(), [&](char c) {
        return (open += static_cast<int>(c == '(') - static_cast<int>(c == ')')) < 0;
      });
  if (!is_list) return {{are_targets ? builder_.assignable(list) : builder_.expression(list)}};
  const Fields fields = inner.split(",");
  std::vector<Item> items;
  for (std::size_t i = 0; i < fields.size(); ++i) {
    const Fields sides = fields[i].split("=");
    if (sides.size() == 2 && is_name(sides[0].part(1).text) && i != 0 && i + 1 < fields.size() &&
        i + 3 >= fields.size()) {
      return {{builder_.assignable(sides[0]),
               {builder_.expression(sides[1]), builder_.expression(fields[i + 1]),
                i + 2 < fields.size() ? builder_.expression(fields[i + 2]) : none},
               items}};
    }
    for (Item& item : read_items(fields[i], are_targets, depth + 1))
      items.push_back(std::move(item));
  }
  if (items.empty()) list.refuse("this list is empty.");
  return items;
}

void Compiler::read_input_output(Instruction& instruction, const Statement& statement) {
  const bool reads = instruction.verb == Verb::get;
  instruction.target = 0;
  if (statement.is("SHOW")) {
    const Id shown = open_expression(statement, Arithmetic::usual);
    instruction.items = {{builder_.add({.op = Op::join, .operands = {shown}})}};
  }
  for (const Field& field :
       statement.is("SHOW") ? Fields() : operands_of(statement, statement.rest)) {
    Field value = field;
    const std::string option = value.take_word().word();
    if (!is_name(option) || !value.text.starts_with('=')) {
      for (Item& item : read_items(field, reads)) instruction.items.push_back(std::move(item));
      continue;
    }
    value = value.part(1);
    if (option == "FILE") {
      instruction.target = file_labelled(value);
    } else if (reads && (option == "END" || option == "ERR")) {
      instruction.operands[option == "END" ? A : B] =
          is_block(statement) ? builder_.entity(Kind::block, value) : command_labelled(value);
    } else if (option != "LINES" || statement.lines.empty()) {
      field.refuse(fmt::format("the option {} of {} is not supported.", option, instruction.name));
    }
  }
  use_file(instruction.target, !reads, instruction.place);
  if (statement.lines.empty()) instruction.picture = "*\n";
  for (const Field& line : statement.lines) {
    // On a printer, a 0 in the first column leaves a line empty.
    const bool skips = instruction.target == 0 && line.text.starts_with('0');
    instruction.picture += (skips ? '\n' + line.text.substr(1) : line.text) + '\n';
  }
}

/// Whether a stream is read or written is told by its number, or if that is computed, by any block.
void Compiler::read_open(Instruction& instruction, Fields fields) {
  const Field name = std::exchange(fields[0], {});
  if (name.text.find('"') > 1) name.refuse("only a name in quotes is supported for a file.");
  read_operands(instruction, "k n b", fields);
  instruction.target = file_at(unquoted(name));
  const auto stream_in = [](const Fields& all) {
    return all.size() > 1 && !all[1].empty() ? all[1].word() : "1";
  };
  const std::string own = stream_in(fields);
  for (const Statement& other : listing_.statements) {
    if (!other.is("READ") && !other.is("WRITE")) continue;
    const std::string used = stream_in(other.operand_text().split(","));
    if (used == own || !is_digit(used[0]) || !is_digit(own[0]))
      use_file(instruction.target, other.is("WRITE"), instruction.place);
  }
}

}  // namespace exadevs::gpss
