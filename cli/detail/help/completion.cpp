#include <exadevs/cli/detail/help/outline.hpp>
#include <exadevs/cli/detail/sweep/system.hpp>

#include <fmt/core.h>

#include <algorithm>

// Every shell gets the same table, as a function from a key to words, and its own way to ask it.
// A key is "commands", "options COMMAND", "value COMMAND OPTION", "argument COMMAND POSITION" or
// "parameters MODEL". The words :files, :folders, :models, :parameters and :text stand for kinds.
namespace exadevs::detail::help {
namespace {

using sweep::Words;
using Offers = std::vector<std::pair<std::string, Words>>;

constexpr const char* bash_script = R"sh(# Completion for bash.
{0}_table() {{
  case $1 in
{2}  esac
}}

{0}() {{
  local words=() word i
  # Bash makes words of = and :, and replaces only what follows them.
  for ((i = 0; i <= COMP_CWORD; i++)); do
    word=${{COMP_WORDS[i]}}
    if ((i > 1)) && [[ $word == [=:] || (-n $word && ${{COMP_WORDS[i - 1]}} == [=:]) ]]; then
      words[-1]+=$word
    else
      words+=("$word")
    fi
  done
  local current=${{words[-1]}} command=${{words[1]}} option='' arguments=() key offer file
  for word in "${{words[@]:2:${{#words[@]}} > 2 ? ${{#words[@]}} - 3 : 0}}"; do
    if [[ -n $option ]]; then
      option=''
    elif [[ $word != -* ]]; then
      arguments+=("$word")
    elif [[ -n $({0}_table "value $command $word") ]]; then
      option=$word
    fi
  done
  if ((${{#words[@]}} == 2)); then
    key=commands
  elif [[ -n $option ]]; then
    key="value $command $option"
  elif [[ $current == *=* ]]; then
    key="value $command ${{current%%=*}}" current=${{current#*=}}
  elif [[ $current == -* ]]; then
    key="options $command"
  else
    key="argument $command $((${{#arguments[@]}} > 0))"
  fi
  COMPREPLY=()
  local offers=()
  read -ra offers <<<"$({0}_table "$key")"
  if [[ ${{offers[0]-}} == :parameters ]]; then
    read -ra offers <<<"$({0}_table "parameters ${{arguments[0]}}")"
    compopt -o nospace 2>/dev/null
  fi
  for offer in "${{offers[@]}}"; do
    case $offer in
      :files | :folders | :models)
        while IFS= read -r file; do
          [[ -d $file || $offer == :files ||
            ($offer == :models && ${{file,,}} =~ \.({3})$) ]] || continue
          COMPREPLY+=("$file")
          compopt -o filenames 2>/dev/null
        done < <(compgen -f -- "$current")
        ;;
      :text) ;;
      "$current"*) COMPREPLY+=("$offer") ;;
    esac
  done
}}

complete -F {0} {1}
)sh";

constexpr const char* zsh_script = R"sh(#compdef {1}
{0}_table() {{
  case $1 in
{2}  esac
}}

{0}() {{
  local command=$words[2] option word key offer matches=$compstate[nmatches]
  local -a arguments
  for word in "${{(@)words[3,CURRENT-1]}}"; do
    if [[ -n $option ]]; then
      option=''
    elif [[ $word != -* ]]; then
      arguments+=("$word")
    elif [[ -n $({0}_table "value $command $word") ]]; then
      option=$word
    fi
  done
  if ((CURRENT == 2)); then
    key=commands
  elif [[ -n $option ]]; then
    key="value $command $option"
  elif [[ $PREFIX == *=* ]]; then
    key="value $command ${{PREFIX%%=*}}"
    compset -P 1 '*='
  elif [[ $PREFIX == -* ]]; then
    key="options $command"
  else
    key="argument $command $(($#arguments > 0))"
  fi
  for offer in $({0}_table "$key"); do
    case $offer in
      :files) _files ;;
      :folders) _files -/ ;;
      :models) _files -g '(#i)*.({3})' ;;
      :parameters) compadd -S '' -- $({0}_table "parameters $arguments[1]") ;;
      :text) ;;
      *) compadd -- "$offer" ;;
    esac
  done
  ((compstate[nmatches] > matches))
}}

compdef {0} {1}
# From a folder of fpath, this file is first run when there is a word to complete.
if (($+compstate)); then {0} "$@"; fi
)sh";

constexpr const char* fish_script = R"sh(# Completion for fish.
function {0}_table
  switch $argv[1]
{2}  end
end

function {0}
  set -l words (commandline -opc)
  set -l current (commandline -ct)
  set -l command "$words[2]"
  set -l option
  set -l arguments
  set -l prefix ''
  set -l key
  for word in $words[3..]
    set -l takes ({0}_table "value $command $word")
    if set -q option[1]
      set option
    else if not string match -q -- '-*' $word
      set -a arguments $word
    else if set -q takes[1]
      set option $word
    end
  end
  if test (count $words) -eq 1
    set key commands
  else if set -q option[1]
    set key "value $command $option"
  else if string match -q -- '*=*' $current
    set -l parts (string split -m 1 -- = $current)
    set key "value $command $parts[1]"
    set prefix $parts[1]=
    set current $parts[2]
  else if string match -q -- '-*' $current
    set key "options $command"
  else
    set key "argument $command "(count $arguments[1])
  end
  for offer in ({0}_table $key)
    switch $offer
      case :files
        __fish_complete_path $current
      case :folders
        __fish_complete_directories $current
      case :models
        __fish_complete_path $current | string match -eri -- '(/|\.({3}))(\t|$)'
      case :parameters
        {0}_table "parameters $arguments[1]"
      case :text
      case '*'
        printf '%s\n' $offer
    end
  end | while read -l line
    printf '%s%s\n' $prefix $line
  end
end

complete -c {1} -f -a '({0})'
)sh";

/// Needs no quotes in any shell. A model's name may be anything.
bool is_plain(char c) {
  return std::isalnum(c & 0xFF) != 0 || std::string_view("_-.=:+").find(c) != std::string::npos;
}
bool is_plain_word(const std::string& word) { return std::ranges::all_of(word, is_plain); }

Words offers_for(const Option& option, const Catalog& catalog) {
  const std::string& kind = option.value.empty() ? option.name : option.value;
  Words words = option.choices;
  if (kind == "MODEL") {
    for (const ModelEntry& entry : catalog) words.push_back(entry.name);
  }
  if (kind == "MODEL" || (kind == "FILE" && option.value.empty())) {
    words.emplace_back(":models");
  } else if (kind == "FILE" || kind == "METHOD") {
    words.emplace_back(":files");
  } else if (words.empty()) {
    words.emplace_back(kind == "DIR" ? ":folders" : kind == "PARAMETERS" ? ":parameters" : ":text");
  }
  return words;
}

Offers offers_of(const Outline& outline) {
  Offers table;
  Words commands{"--help", "--version"};
  for (const Command& command : outline.commands) {
    commands.push_back(command.name);
    Words options{"--help"};
    for (const Option& option : command.options) {
      options.push_back(option.name);
      if (!option.value.empty())
        table.emplace_back("value " + command.name + ' ' + option.name,
                           offers_for(option, outline.catalog));
    }
    table.emplace_back("options " + command.name, options);
    for (std::size_t at = 0; at < command.arguments.size(); ++at)
      table.emplace_back(fmt::format("argument {} {}", command.name, at),
                         offers_for(command.arguments[at], outline.catalog));
  }
  table.emplace_back("commands", commands);
  for (const ModelEntry& entry : outline.catalog) {
    Words names;
    for (const Parameter& parameter : entry.parameters) names.push_back(parameter.name + '=');
    if (is_plain_word(entry.name)) table.emplace_back("parameters " + entry.name, names);
  }
  return table;
}

}  // namespace

std::string completion(const Outline& outline, const std::string& shell) {
  std::string rows;
  for (auto& [key, words] : offers_of(outline)) {
    std::erase_if(words, [](const std::string& word) { return !is_plain_word(word); });
    if (words.empty()) continue;
    const std::string line = sweep::join(words, " ");
    rows += shell == "fish" ? fmt::format("    case '{}'\n      printf '%s\\n' {}\n", key, line)
                            : fmt::format("    '{}') printf %s '{}' ;;\n", key, line);
  }
  std::string function = '_' + outline.program + "_complete";
  std::ranges::replace_if(
      function, [](char c) { return std::isalnum(c & 0xFF) == 0; }, '_');
  const char* script = shell == "bash" ? bash_script : shell == "zsh" ? zsh_script : fish_script;
  return fmt::format(fmt::runtime(script), function, sweep::shell_word(outline.program), rows,
                     "yaml|yml|json|xml|gps|gpss");
}

}  // namespace exadevs::detail::help
