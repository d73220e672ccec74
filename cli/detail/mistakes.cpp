#include <exadevs/cli/detail/mistakes.hpp>
#include <exadevs/cli/detail/model_source.hpp>
#include <exadevs/text/detail/suggest.hpp>
#include <exadevs/text/error.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <set>

namespace exadevs::detail {
namespace {

template <class Named>
const Named* find_named(const std::vector<Named>& all, const std::string& name) {
  const auto found =
      std::find_if(all.begin(), all.end(), [&](auto& one) { return one.name == name; });
  return found == all.end() ? nullptr : &*found;
}

/// Null for a model file, whose parameters are not known before it is read.
const ModelEntry* named_model(std::span<const std::string> words, const Catalog& catalog) {
  for (const std::string& word : words) {
    if (ModelSource{word}.is_file()) return nullptr;
    if (const ModelEntry* entry = find_named(catalog, word)) return entry;
  }
  return catalog.size() == 1 ? catalog.data() : nullptr;
}

std::string advice_on_option(const std::string& name, const std::string& value,
                             const std::vector<OptionForm>& options, const ModelEntry* model) {
  const std::string bare = name.substr(std::min(name.find_first_not_of('-'), name.size()));
  if (model != nullptr && find_named(model->parameters, bare) != nullptr)
    return fmt::format(" Did you mean '{}={}'?", bare, value.empty() ? "VALUE" : value);
  if (bare == "n" || bare == "np" || bare == "ranks")
    return " The launcher sets the number of ranks, as in 'mpirun -n 4'.";
  if (name == "-") return " Put quotes around a value with '->', or the shell writes to a file.";
  if ((bare == "output" || bare == "trace") && find_named(options, "--leaves") != nullptr)
    return " Only 'run' has it; 'explore' writes --leaves FILE and --tree FILE.";
  std::vector<std::string> names;
  names.reserve(options.size());
  for (const OptionForm& option : options) names.push_back(option.name);
  return text::suggestion("--" + bare, names);
}

/// The usual mistakes in the values of options that are known.
void refuse_mistaken_value(const std::string& name, const std::string& value,
                           const std::vector<OptionForm>& options) {
  if (name == "--seed" && value.find(',') != std::string::npos &&
      find_named(options, "--replications") != nullptr)
    throw InputError("--seed takes one number. For several seeds, give --replications NUMBER.");
  if (name == "--time" && value[0] >= '0' && value[0] <= '9' &&
      find_named(options, "--realtime") != nullptr)
    throw InputError(fmt::format("--time chooses a time type. Did you mean '--until {}'?", value));
}

/// For the first of `words`, which follows the model and is no NAME=VALUE. `last_option` is the one
/// whose value it follows, if any.
std::string advice_on_word(std::span<const std::string> words, const std::string& last_option,
                           const std::vector<OptionForm>& options, const ModelEntry* model) {
  const std::string& word = words[0];
  const std::size_t next = words.size() > 1 && words[1] == "=" ? 2 : 1;
  const bool has_value = next < words.size() && !words[next].starts_with("--");
  const auto has = [&](const std::string& name) { return find_named(options, name) != nullptr; };
  if (word.starts_with("—") || word.starts_with("–"))
    return "An option begins with two plain hyphens, not with a dash.";
  if (has_value &&
      (next == 2 || (model != nullptr && find_named(model->parameters, word) != nullptr)))
    return fmt::format("Did you mean '{}={}'?", word, words[next]);
  if (has("--" + word)) return fmt::format("Did you mean '--{}'?", word);
  if (last_option == "--ranks" && has("--repeat")) return "Part rank counts by commas: 1,2,4.";
  if (!last_option.empty())
    return fmt::format("If it is part of the value of {}, put quotes around that.", last_option);
  if (ModelSource{word}.is_file()) return "A command takes one model.";
  const std::string extension = extension_of(word);
  if ((extension == ".csv" || extension == ".tsv" || extension == ".txt") && has("--input"))
    return fmt::format("Did you mean '--input {}'?", word);
  if ((extension == ".cpp" || extension == ".svg" || extension == ".dot") && has("--output"))
    return fmt::format("Did you mean '--output {}'?", word);
  return "";
}

/// `word` follows `first`, and neither is an option or the value of one.
void refuse_late_model(const std::string& first, const std::string& word, const Catalog& catalog) {
  const bool is_model = find_named(catalog, word) != nullptr || ModelSource{word}.is_file();
  if (is_model && first.find('=') != std::string::npos && !ModelSource{first}.is_file()) {
    throw InputError(
        fmt::format("put the model before its parameters, as in '{} {}'", word, first));
  }
}

}  // namespace

void refuse_unknown_command(const std::string& word, const std::vector<std::string>& commands,
                            const Catalog& catalog) {
  if (std::find(commands.begin(), commands.end(), word) != commands.end()) return;
  if (word.starts_with('-')) {
    throw InputError(fmt::format("put the command first, before '{}'.{}", word,
                                 text::suggestion(word, commands)));
  }
  const bool is_model = find_named(catalog, word) != nullptr || ModelSource{word}.is_file();
  throw InputError(fmt::format(
      "unknown command '{}'.{}", word,
      is_model ? " Did you mean 'run " + word + "'?" : text::suggestion(word, commands)));
}

void refuse_mistaken_words(std::span<const std::string> words,
                           const std::vector<OptionForm>& options, const Catalog& catalog) {
  const ModelEntry* const model = named_model(words, catalog);
  std::set<std::string> given;
  std::string first;
  std::string last_option;
  for (std::size_t at = 0; at < words.size() && words[at] != "--"; ++at) {
    const std::string& word = words[at];
    const std::string name = word.substr(0, word.find('='));
    const bool has_equals = name != word;
    const bool has_next = at + 1 < words.size() && !words[at + 1].starts_with("--");
    const std::string value = has_equals ? word.substr(name.size() + 1)
                              : has_next ? words[at + 1]
                                         : "";
    if (name == "-h") continue;
    if (!name.starts_with('-')) {
      if (has_equals && model != nullptr && find_named(model->parameters, name) == nullptr &&
          find_named(options, "--" + name) != nullptr) {
        throw InputError(
            fmt::format("unknown parameter '{0}'. Did you mean '--{0} {1}'?", name, value));
      }
      if (!first.empty() && !has_equals) {
        refuse_late_model(first, word, catalog);
        const std::string advice = advice_on_word(words.subspan(at), last_option, options, model);
        if (!advice.empty())
          throw InputError(fmt::format("unexpected word '{}'. {}", word, advice));
      }
      if (first.empty()) first = word;
      last_option.clear();
      continue;
    }
    const OptionForm* const option = find_named(options, name);
    if (option == nullptr) {
      throw InputError(fmt::format("unknown option '{}'.{}", name,
                                   advice_on_option(name, value, options, model)));
    }
    last_option = option->value.empty() ? "" : name;
    if (option->value.empty()) continue;
    if (value.empty()) throw InputError(fmt::format("{} needs a {}", name, option->value));
    if (!given.insert(name).second && !option->may_repeat)
      throw InputError(name + " is given twice");
    refuse_mistaken_value(name, value, options);
    if (!has_equals) ++at;
  }
  if (first.empty() && given.contains("--resume") && catalog.size() != 1)
    throw InputError("--resume needs the model and the parameters of the run that saved");
}

}  // namespace exadevs::detail
