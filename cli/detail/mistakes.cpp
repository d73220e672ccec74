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
  std::vector<std::string> names;
  names.reserve(options.size());
  for (const OptionForm& option : options) names.push_back(option.name);
  return text::suggestion("--" + bare, names);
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
  for (std::size_t at = 0; at < words.size() && words[at] != "--"; ++at) {
    const std::string& word = words[at];
    const std::string name = word.substr(0, word.find('='));
    const bool has_equals = name != word;
    const bool has_next = at + 1 < words.size() && !words[at + 1].starts_with("--");
    const std::string value = has_equals ? word.substr(name.size() + 1)
                              : has_next ? words[at + 1]
                                         : "";
    if (!name.starts_with('-') || name == "-h") {
      if (has_equals && model != nullptr && find_named(model->parameters, name) == nullptr &&
          find_named(options, "--" + name) != nullptr) {
        throw InputError(
            fmt::format("unknown parameter '{0}'. Did you mean '--{0} {1}'?", name, value));
      }
      continue;
    }
    const OptionForm* const option = find_named(options, name);
    if (option == nullptr) {
      throw InputError(fmt::format("unknown option '{}'.{}", name,
                                   advice_on_option(name, value, options, model)));
    }
    if (option->value.empty()) continue;
    if (value.empty()) throw InputError(fmt::format("{} needs a {}", name, option->value));
    if (!given.insert(name).second && !option->may_repeat)
      throw InputError(name + " is given twice");
    if (!has_equals) ++at;
  }
}

}  // namespace exadevs::detail
