#include <exadevs/gpss/detail/read/vocabulary.hpp>

#include <algorithm>

namespace exadevs::gpss {
namespace {

constexpr auto block = Keyword::Sort::block;
constexpr auto command = Keyword::Sort::command;
constexpr auto definition = Keyword::Sort::definition;
constexpr auto declaration = Keyword::Sort::declaration;
constexpr auto listing = Keyword::Sort::listing;
constexpr auto unsupported = Keyword::Sort::unsupported;
constexpr Dialect only_h = Dialect::h;
constexpr Dialect only_world = Dialect::world;

constexpr std::string_view no_session =
    "it belongs to an interactive session; use --trace or --until";
constexpr std::string_view no_foreign_code = "routines in other languages cannot be called";

// Statements whose operands have a form of their own show only how many they need.
constexpr std::array keywords = std::to_array<Keyword>({
    {"ADOPT", block, Verb::adopt, "N", only_world},
    {"ADVANCE", block, Verb::advance, "n n"},
    {"ALTER", block, Verb::alter, "G n:ALL P V p v b"},
    {"ASSEMBLE", block, Verb::assemble, "N"},
    {"ASSIGN", block, Verb::let, "P V"},
    {"BCLOSE", block, Verb::close, "V", only_h},
    {"BGETLIST", block, Verb::get, "V", only_h},
    {"BLET", block, Verb::let, "V", only_h},
    {"BPUTPIC", block, Verb::put, "v", only_h},
    {"BPUTSTRING", block, Verb::put, "V", only_h},
    {"BRESET", block, Verb::reset, "v", only_h},
    {"BRMULT", block, Verb::rmult, "V", only_h},
    {"BSTORAGE", block, Verb::storage, "S N", only_h},
    {"BUFFER", block, Verb::buffer},
    {"CLOSE", block, Verb::close, "p n b"},
    {"COUNT", block, Verb::count, "P N N v"},
    {"DEPART", block, Verb::depart, "Q n"},
    {"DISPLACE", block, Verb::displace, "N B p b", only_world},
    {"ENTER", block, Verb::enter, "S n"},
    {"EXAMINE", block, Verb::examine, "G v B"},
    {"EXECUTE", block, Verb::execute, "B"},
    {"FAVAIL", block, Verb::favail, "F"},
    {"FUNAVAIL", block, Verb::funavail, "F k:CO:RE b p k:RE b k:RE b"},
    {"GATE", block, Verb::gate, "V b"},
    {"GATHER", block, Verb::gather, "N"},
    {"GENERATE", block, Verb::generate, "n n n n n"},
    {"INDEX", block, Verb::index, "P N"},
    {"JOIN", block, Verb::join, "G v"},
    {"LEAVE", block, Verb::leave, "S n"},
    {"LINK", block, Verb::link, "C a:FIFO:LIFO:BACK:PR b"},
    {"LOGIC", block, Verb::logic, "L"},
    {"LOOP", block, Verb::loop, "P B"},
    {"MARK", block, Verb::mark, "p"},
    {"MATCH", block, Verb::match, "B"},
    {"MSAVEVALUE", block, Verb::let, "V N N V"},
    {"OPEN", block, Verb::open, "V n b", only_world},
    {"PLUS", block, Verb::call, "V", only_world},
    {"PREEMPT", block, Verb::preempt, "F k:PR b p k:RE"},
    {"PRINT", block, Verb::report},
    {"PRIORITY", block, Verb::priority, "N k:BU:BUFFER:YIELD"},
    {"QUEUE", block, Verb::queue, "Q n"},
    {"READ", block, Verb::read, "P n b", only_world},
    {"RELEASE", block, Verb::release, "F"},
    {"REMOVE", block, Verb::remove, "G n:ALL v p v b"},
    {"RETURN", block, Verb::release, "F"},
    {"SAVAIL", block, Verb::savail, "S"},
    {"SAVEVALUE", block, Verb::let, "V V"},
    {"SCAN", block, Verb::scan, "G p v p p b"},
    {"SEIZE", block, Verb::seize, "F"},
    {"SELECT", block, Verb::select, "P N N v k b"},
    {"SPLIT", block, Verb::split, "N b p"},
    {"SUNAVAIL", block, Verb::sunavail, "S"},
    {"TABULATE", block, Verb::tabulate, "T n"},
    {"TERMINATE", block, Verb::terminate, "n"},
    {"TEST", block, Verb::test, "V V b"},
    {"TRACE", block},
    {"TRANSFER", block, Verb::transfer, "V V"},
    {"UNLINK", block, Verb::unlink, "C B n:ALL a:BACK v b"},
    {"UNTRACE", block},
    {"WRITE", block, Verb::write, "V n b k:ON:OFF"},
    {"YIELD", block, Verb::buffer, "", only_h},

    {"CLEAR", command, Verb::clear, "v"},
    {"DO", command, Verb::jump, "V", only_h},
    {"ELSE", command, Verb::jump, "", only_h},
    {"ELSEIF", command, Verb::jump, "V", only_h},
    {"END", command, Verb::end},
    {"ENDDO", command, Verb::jump, "", only_h},
    {"ENDIF", command, Verb::jump, "", only_h},
    {"EXIT", command, Verb::end, "", only_world},
    {"GETLIST", command, Verb::get, "V", only_h},
    {"GOTO", command, Verb::jump, "V", only_h},
    {"HERE", command, Verb::nothing, "", only_h},
    {"IF", command, Verb::jump, "V", only_h},
    {"INITIAL", command, Verb::let, "V"},
    {"LET", command, Verb::let, "V", only_h},
    {"PUTPIC", command, Verb::put, "v", only_h},
    {"PUTSTRING", command, Verb::put, "V", only_h},
    {"REPORT", command, Verb::report, "k k:NOW"},
    {"RESET", command, Verb::reset, "v"},
    {"RMULT", command, Verb::rmult, "V"},
    {"SHOW", command, Verb::put, "V", only_world},
    {"START", command, Verb::start, "N k:NP n n"},

    {"BVARIABLE", definition, Verb::define, "V"},
    {"FUNCTION", definition, Verb::define, "V V"},
    {"FVARIABLE", definition, Verb::define, "V"},
    {"MATRIX", definition, Verb::matrix, "V N N"},
    {"QTABLE", definition, Verb::qtable, "Q N N N"},
    {"STORAGE", definition, Verb::storage, "N"},
    {"TABLE", definition, Verb::table, "V N N N"},
    {"VARIABLE", definition, Verb::define, "V"},

    {"CHAR", declaration, Verb::nothing, "V", only_h},
    {"ENDMACRO", declaration},
    {"EQU", declaration, Verb::nothing, "V"},
    {"FILEDEF", declaration, Verb::nothing, "V", only_h},
    {"INCLUDE", declaration, Verb::nothing, "V"},
    {"INSERT", declaration, Verb::nothing, "V", only_h},
    {"INTEGER", declaration, Verb::nothing, "V", only_h},
    {"MACRO", declaration},
    {"REAL", declaration, Verb::nothing, "V", only_h},
    {"STARTMACRO", declaration},
    {"SYN", declaration, Verb::nothing, "V"},
    {"VCHAR", declaration, Verb::nothing, "V", only_h},

    {"EXPERIMENT", Keyword::Sort::procedure, Verb::nothing, "V", only_world},
    {"PROCEDURE", Keyword::Sort::procedure, Verb::nothing, "V", only_world},

    {"EJECT", listing},
    {"JOB", listing, Verb::nothing, "", Dialect::v},
    {"LIST", listing},
    {"NOXREF", listing},
    {"OPERCOL", listing, Verb::nothing, "", only_h},
    {"PAGE", listing},
    {"REALLOCATE", listing},
    {"SIMULATE", listing},
    {"UNLIST", listing},

    {"BCALL", unsupported, Verb::nothing, no_foreign_code},
    {"BCLEAR", unsupported, Verb::nothing, "end the run, and use CLEAR"},
    {"CALL", unsupported, Verb::nothing, no_foreign_code},
    {"CONDUCT", unsupported, Verb::nothing, "use 'exadevs sweep' for experiments"},
    {"CONTINUE", unsupported, Verb::nothing, no_session},
    {"EXTERNAL", unsupported, Verb::nothing, no_foreign_code},
    {"HALT", unsupported, Verb::nothing, no_session},
    {"HELP", unsupported, Verb::nothing, no_foreign_code},
    {"INTEGRATE", unsupported, Verb::nothing, "continuous variables are not"},
    {"INTEGRATION", unsupported, Verb::nothing, "continuous variables are not"},
    {"SEEK", unsupported, Verb::nothing, "files are read and written from start to end"},
    {"STEP", unsupported, Verb::nothing, no_session},
    {"STOP", unsupported, Verb::nothing, no_session},
});

using enum Attribute;

constexpr std::array attribute_names = std::to_array<AttributeName>({
    {"AC1", Kind::system, absolute_clock},
    {"C1", Kind::system, relative_clock},
    {"TG1", Kind::system, termination_count},
    {"M1", Kind::system, transit_time},
    {"PR", Kind::system, priority},
    {"XN1", Kind::system, transaction},
    {"XID1", Kind::system, transaction},
    {"A1", Kind::system, family},
    {"N", Kind::block, entries},
    {"W", Kind::block, current},
    {"MB", Kind::block, matching},
    {"MNB", Kind::block, matching, true},
    {"F", Kind::facility, current},
    {"FU", Kind::facility, current},
    {"FNU", Kind::facility, current, true},
    {"FC", Kind::facility, entries},
    {"FR", Kind::facility, utilisation},
    {"FT", Kind::facility, average_time},
    {"FI", Kind::facility, preempted},
    {"FNI", Kind::facility, preempted, true},
    {"FV", Kind::facility, available},
    {"FNV", Kind::facility, available, true},
    {"FS", Kind::facility, seizable},
    {"FNS", Kind::facility, seizable, true},
    {"S", Kind::storage, current},
    {"R", Kind::storage, remaining},
    {"SA", Kind::storage, average},
    {"SC", Kind::storage, entries},
    {"SM", Kind::storage, maximum},
    {"SR", Kind::storage, utilisation},
    {"ST", Kind::storage, average_time},
    {"SE", Kind::storage, empty},
    {"SNE", Kind::storage, empty, true},
    {"SF", Kind::storage, full},
    {"SNF", Kind::storage, full, true},
    {"SV", Kind::storage, available},
    {"SNV", Kind::storage, available, true},
    {"Q", Kind::queue, current},
    {"QA", Kind::queue, average},
    {"QC", Kind::queue, entries},
    {"QM", Kind::queue, maximum},
    {"QT", Kind::queue, average_time},
    {"QX", Kind::queue, average_nonzero_time},
    {"QZ", Kind::queue, zero_entries},
    {"CH", Kind::chain, current},
    {"CA", Kind::chain, average},
    {"CC", Kind::chain, entries},
    {"CM", Kind::chain, maximum},
    {"CT", Kind::chain, average_time},
    {"LS", Kind::logic},
    {"LR", Kind::logic, value, true},
    {"X", Kind::savevalue},
    {"XF", Kind::savevalue},
    {"XH", Kind::savevalue, value, false, Width::half},
    {"XB", Kind::savevalue, value, false, Width::byte},
    {"XL", Kind::savevalue, value, false, Width::real},
    {"MX", Kind::matrix},
    {"MH", Kind::matrix, value, false, Width::half},
    {"ML", Kind::matrix, value, false, Width::real},
    {"P", Kind::parameter, value, false, {}},
    {"PF", Kind::parameter},
    {"PH", Kind::parameter, value, false, Width::half},
    {"PB", Kind::parameter, value, false, Width::byte},
    {"PL", Kind::parameter, value, false, Width::real},
    {"MP", Kind::parameter, since, false, {}},
    {"TB", Kind::table, average},
    {"TC", Kind::table, entries},
    {"TD", Kind::table, deviation},
    {"TBW", Kind::table, weighted_average},
    {"TCW", Kind::table, weighted_entries},
    {"TDW", Kind::table, weighted_deviation},
    {"FN", Kind::function},
    {"V", Kind::variable},
    {"BV", Kind::boolean},
    {"G", Kind::group},
    {"GN", Kind::group},
    {"GT", Kind::group},
    {"RN", Kind::stream, per_mille},
    {"FRN", Kind::stream},
});

constexpr std::array<std::pair<std::string_view, std::string_view>, 19> conditions{{{"U", "FU"},
                                                                                    {"NU", "FNU"},
                                                                                    {"I", "FI"},
                                                                                    {"NI", "FNI"},
                                                                                    {"FV", "FV"},
                                                                                    {"FNV", "FNV"},
                                                                                    {"FS", "FS"},
                                                                                    {"FNS", "FNS"},
                                                                                    {"SE", "SE"},
                                                                                    {"SNE", "SNE"},
                                                                                    {"SF", "SF"},
                                                                                    {"SNF", "SNF"},
                                                                                    {"SV", "SV"},
                                                                                    {"SNV", "SNV"},
                                                                                    {"LS", "LS"},
                                                                                    {"LR", "LR"},
                                                                                    {"LC", "LR"},
                                                                                    {"M", "MB"},
                                                                                    {"NM", "MNB"}}};

}  // namespace

const Keyword* find_keyword(std::string_view name) {
  const auto found = std::find_if(keywords.begin(), keywords.end(),
                                  [&](const Keyword& each) { return each.name == name; });
  return found == keywords.end() ? nullptr : &*found;
}

const Keyword* find_abbreviated(std::string_view word) {
  const Keyword* found = nullptr;
  std::ptrdiff_t most_shared = 3;
  for (const Keyword& each : keywords) {
    if (each.dialect == only_world) continue;
    const std::ptrdiff_t shared = std::ranges::mismatch(word, each.name).in1 - word.begin();
    if (shared >= most_shared) found = shared > most_shared ? &each : nullptr;
    most_shared = std::max(most_shared, shared);
  }
  const auto is_capital = [](char c) { return c >= 'A' && c <= 'Z'; };
  return std::all_of(word.begin(), word.end(), is_capital) ? found : nullptr;
}

std::vector<std::string> keyword_names() {
  std::vector<std::string> names;
  for (const Keyword& each : keywords) names.emplace_back(each.name);
  return names;
}

const AttributeName* find_attribute(std::string_view name) {
  const auto found = std::find_if(attribute_names.begin(), attribute_names.end(),
                                  [&](const AttributeName& each) { return each.name == name; });
  return found == attribute_names.end() ? nullptr : &*found;
}

const AttributeName* find_condition(std::string_view name) {
  for (const auto& [condition, attribute] : conditions) {
    if (condition == name) return find_attribute(attribute);
  }
  return nullptr;
}

std::vector<std::string> condition_names() {
  std::vector<std::string> names;
  for (const auto& each : conditions) names.emplace_back(each.first);
  return names;
}

Op relation_named(std::string_view name) {
  static const std::map<std::string_view, Op> relations{
      {"E", Op::equal},          {"NE", Op::unequal}, {"L", Op::less},
      {"LE", Op::less_or_equal}, {"G", Op::greater},  {"GE", Op::greater_or_equal}};
  return relations.contains(name) ? relations.at(name) : Op::constant;
}

Word word_named(std::string_view name) {
  static const std::map<std::string_view, Word> words{
      {"ALL", Word::all},   {"BACK", Word::back}, {"BOTH", Word::both}, {"BU", Word::bu},
      {"BUFFER", Word::bu}, {"YIELD", Word::bu},  {"CO", Word::co},     {"FIFO", Word::fifo},
      {"FN", Word::fn},     {"IA", Word::ia},     {"LIFO", Word::lifo}, {"MAX", Word::max},
      {"MIN", Word::min},   {"NP", Word::np},     {"OFF", Word::off},   {"ON", Word::on},
      {"P", Word::p},       {"PICK", Word::pick}, {"PR", Word::pr},     {"RE", Word::re},
      {"RT", Word::rt},     {"SBR", Word::sbr},   {"SIM", Word::sim},   {"S", Word::set},
      {"R", Word::reset},   {"I", Word::invert},  {"NOW", Word::now},   {"C", Word::reset}};
  return words.contains(name) ? words.at(name) : Word::absent;
}

}  // namespace exadevs::gpss
