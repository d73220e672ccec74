#pragma once

#include <exadevs/core/catalog.hpp>

#include <span>
#include <string>
#include <vector>

// CLI11 would call an unknown word unexpected and no more; these say what may have been meant.
// Both throw InputError.
namespace exadevs::detail {

struct OptionForm {
  /// With its two dashes.
  std::string name;
  /// Such as FILE; empty for a flag.
  std::string value;
  bool may_repeat = false;
};

void refuse_unknown_command(const std::string& word, const std::vector<std::string>& commands,
                            const Catalog& catalog);

/// `words` follow the command.
void refuse_mistaken_words(std::span<const std::string> words,
                           const std::vector<OptionForm>& options, const Catalog& catalog);

}  // namespace exadevs::detail
