#include <exadevs/gpss/detail/limits.hpp>
#include <exadevs/gpss/detail/read/procedures.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace exadevs::gpss {
namespace {

Field first_word(Field clause) { return clause.take_word(); }

Field after_first_word(Field clause) {
  clause.take_word();
  return clause.trimmed();
}

/// The names that stand before a bracket.
void add_calls(Field rest, std::vector<std::string>& names) {
  while (!rest.empty()) {
    const std::string word = rest.take_word().word();
    if (word.empty()) rest = rest.part(1);
    if (!word.empty() && rest.trimmed().text.starts_with('(')) names.push_back(word);
  }
}

void add_locals(const Field& list, std::vector<std::string>& names) {
  for (const Field& name : list.trimmed().split(",")) {
    if (first_word(name).word() == "MATRIX")
      name.refuse("a TEMPORARY MATRIX is not supported; define it outside, with MATRIX.");
    if (!is_name(name.text)) name.refuse("a name is expected here.");
    if (std::count(names.begin(), names.end(), name.word()) != 0)
      name.refuse(fmt::format("{} is declared twice.", name.word()));
    names.push_back(name.word());
  }
}

}  // namespace

void ProcedureCompiler::declare(const Listing& listing) {
  const std::vector<Statement>& statements = listing.statements;
  std::map<std::string, const Statement*> uncalled;
  bool has_experiment = false;
  for (const Statement& each : statements) {
    if (each.is("PROCEDURE")) uncalled[first_word(each.lines[0]).word()] = &each;
    if (!each.is("EXPERIMENT")) continue;
    has_experiment = true;
    builder_.findings.warn(each.name.place,
                           "nothing conducts this experiment, so the model runs without it. "
                           "'exadevs sweep' varies constants.");
  }
  if (uncalled.empty()) return;

  std::vector<std::string> called;
  for (const Statement& each : statements) {
    if (each.keyword->sort == Keyword::Sort::procedure) continue;
    add_calls(each.rest, called);
    for (const Field& point : each.lines) add_calls(point, called);
  }
  while (!called.empty()) {
    const auto found = uncalled.extract(called.back());
    called.pop_back();
    if (found.empty()) continue;
    const std::vector<Field>& clauses = found.mapped()->lines;
    builder_.findings.attempt([&] { declare_one(clauses); });
    for (const Field& clause : clauses) add_calls(clause, called);
  }
  for (const auto& [name, unused] : uncalled) {
    if (!has_experiment)
      builder_.findings.warn(unused->name.place, fmt::format("nothing calls {}.", name));
  }
}

void ProcedureCompiler::declare_one(const std::vector<Field>& clauses) {
  const std::string name = first_word(clauses[0]).word();
  const Field list = after_first_word(clauses[0]);
  if (!list.text.starts_with('(') || !list.text.ends_with(')'))
    list.refuse("the names of the arguments are expected here, in brackets.");
  Source source{&clauses};
  add_locals(list.part(1, list.text.size() - 2), source.locals);
  Procedure procedure{.arguments = static_cast<Id>(source.locals.size())};
  for (const Field& clause : clauses) {
    if (first_word(clause).word() == "TEMPORARY")
      add_locals(after_first_word(clause), source.locals);
  }
  for (const Field& clause : clauses) {
    const std::string target = first_word(clause).word();
    if (!is_name(target) || !after_first_word(clause).text.starts_with('=') ||
        std::count(source.locals.begin(), source.locals.end(), target) != 0)
      continue;
    if (builder_.symbol(target).block != none)
      clause.refuse(fmt::format("{} is already the label of a block.", target));
    if (builder_.symbol(target).global == none) builder_.add_global(target, Global::Type::real);
  }
  builder_.symbol(name).procedure = static_cast<Id>(sources_.size());
  builder_.program.procedures.push_back(procedure);
  sources_.push_back(std::move(source));
}

void ProcedureCompiler::compile() {
  builder_.current_block = none;
  for (std::size_t i = 0; i < sources_.size(); ++i) {
    const Source& source = sources_[i];
    Procedure& procedure = builder_.program.procedures[i];
    std::map<std::string, Id> hidden;
    for (const std::string& name : source.locals) {
      hidden[name] = builder_.symbol(name).global;
      const Id local = builder_.add_global(name, Global::Type::local);
      procedure.locals.push_back(builder_.program.globals[local].offset);
    }
    builder_.findings.attempt([&] { compile_one(source, procedure); });
    for (const auto& [name, global] : hidden) builder_.symbol(name).global = global;
  }
}

void ProcedureCompiler::compile_one(const Source& source, Procedure& procedure) {
  std::vector<Instruction>& steps = builder_.program.steps;
  clauses_ = source.clauses;
  next_ = 0;
  name_ = first_word(take()).word();
  labels_.clear();
  gotos_.clear();
  procedure.first_step = static_cast<Id>(steps.size());
  statement(0);
  if (next_ != clauses_->size()) take().refuse("this comes after the procedure's one statement.");
  emit(Verb::end, clauses_->back());
  for (const auto& [jump, label] : gotos_) {
    if (!labels_.contains(label.word()))
      label.refuse(fmt::format("no statement of {} is labelled {}.", name_, label.quoted()));
    steps[jump].target = labels_[label.word()];
  }
}

const Field& ProcedureCompiler::take() {
  if (next_ == clauses_->size()) clauses_->back().refuse("a statement is missing after this.");
  return (*clauses_)[next_++];
}

bool ProcedureCompiler::take_if(std::string_view word) {
  const bool is_next = next_ < clauses_->size() && (*clauses_)[next_].word() == word;
  if (is_next) ++next_;
  return is_next;
}

Id ProcedureCompiler::emit(Verb verb, const Field& clause, Id a, Id b) {
  std::vector<Instruction>& steps = builder_.program.steps;
  steps.push_back({.verb = verb, .name = name_, .place = clause.place});
  steps.back().operands[A] = a;
  steps.back().operands[B] = b;
  return static_cast<Id>(steps.size() - 1);
}

/// Makes the jump lead to the next step.
void ProcedureCompiler::land(Id jump) {
  builder_.program.steps[jump].target = static_cast<Id>(builder_.program.steps.size());
}

void ProcedureCompiler::statement(unsigned depth) {
  const Field& clause = take();
  if (depth > limits::nesting) clause.refuse("these statements are nested too deeply.");
  const std::string word = first_word(clause).word();
  if (word == "BEGIN") {
    while (!take_if("END")) statement(depth + 1);
  } else if (word == "IF" || word == "WHILE") {
    branch_or_loop(clause, depth);
  } else if (word == "THEN" || word == "ELSE" || word == "DO" || word == "END") {
    clause.refuse(fmt::format("a statement is expected, not {}.", word));
  } else if (after_first_word(clause).text == ":") {
    if (!labels_.emplace(word, builder_.program.steps.size()).second)
      clause.refuse("this label is already on another statement.");
    if (next_ == clauses_->size() || (*clauses_)[next_].word() != "END") statement(depth + 1);
  } else if (word != "TEMPORARY" && clause.text != ";") {
    simple_statement(clause);
  }
}

void ProcedureCompiler::branch_or_loop(const Field& clause, unsigned depth) {
  const bool is_loop = first_word(clause).word() == "WHILE";
  const Id test = emit(Verb::jump, clause, builder_.expression(after_first_word(clause)));
  if (!take_if(is_loop ? "DO" : "THEN"))
    clause.refuse(is_loop ? "this WHILE has no DO." : "this IF has no THEN.");
  statement(depth + 1);
  if (!is_loop && !take_if("ELSE")) return land(test);
  const Id jump = emit(Verb::jump, clause);
  land(test);
  if (is_loop) {
    builder_.program.steps[jump].target = test;
    return;
  }
  statement(depth + 1);
  land(jump);
}

void ProcedureCompiler::simple_statement(const Field& clause) {
  const std::string word = first_word(clause).word();
  const Field rest = after_first_word(clause);
  const std::size_t equals = clause.text.find('=');
  if (word == "RETURN") {
    emit(Verb::end, clause, rest.empty() ? none : builder_.expression(rest, false));
  } else if (word == "GOTO") {
    gotos_.emplace_back(emit(Verb::jump, clause), rest);
  } else if (rest.text.starts_with('(')) {
    emit(Verb::call, clause, builder_.expression(clause));
  } else if (equals != std::string::npos) {
    const Id target = builder_.assignable(clause.part(0, equals).trimmed());
    emit(Verb::let, clause, target, builder_.expression(clause.part(equals + 1), false));
  } else {
    clause.refuse(fmt::format("{} is not a statement of PLUS. A comment stands between /* and */.",
                              clause.quoted()));
  }
}

}  // namespace exadevs::gpss
