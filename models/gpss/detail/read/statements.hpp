#pragma once

#include <exadevs/gpss/detail/read/folder.hpp>
#include <exadevs/gpss/detail/read/vocabulary.hpp>

namespace exadevs::gpss {

struct Statement {
  const Keyword* keyword = nullptr;
  Field label = {};
  Field name = {};
  /// The operands and any comment.
  Field rest = {};
  /// The points of a FUNCTION, the lines of a picture, or the clauses of a procedure.
  std::vector<Field> lines = {};
  /// Of the line. One that stands for the label of a definition is in `label`.
  Field number = {};
  /// `rest` begins so far to the right that GPSS/H and GPSS V take it for a comment.
  bool is_rest_remote = false;

  bool is(std::string_view word) const { return keyword->name == word; }
  Field operand_text() const { return rest.part(0, end_of_operands(rest.text)).trimmed(); }
};

/// A program's statements, with macros and includes expanded. This is the same for all dialects.
struct Listing {
  std::vector<Statement> statements;
  bool is_container = false;
  /// All that was read, for telling one revision from another.
  std::string text;
};

Listing read_listing(const SavedText& saved, const std::string& file, Folder& folder,
                     Findings& findings);

/// The dialect, and a clause that gives the reason.
std::pair<Dialect, std::string> detect_dialect(const Listing& listing);

/// Without its quotes and brackets, if it has any.
Field unquoted(const Field& field);

}  // namespace exadevs::gpss
