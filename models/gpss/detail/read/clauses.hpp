#pragma once

#include <exadevs/gpss/detail/read/source.hpp>

namespace exadevs::gpss {

/// Cuts a procedure in GPSS World's PLUS into clauses: its heading, each simple statement, each
/// condition with its IF or WHILE, each label with its colon, and BEGIN, END, THEN, ELSE and DO.
class ClauseReader {
 public:
  /// Takes the next line, the first without its keyword. False once the procedure has ended.
  bool read(const Field& line);

  std::vector<Field> clauses;

 private:
  void add(const Field& piece);
  void end_clause();

  Field clause_;
  std::size_t open_blocks_ = 0;
  bool is_in_comment_ = false;
};

}  // namespace exadevs::gpss
