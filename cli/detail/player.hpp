#pragma once

#include <sys/types.h>

#include <string_view>
#include <vector>

namespace exadevs::detail {

/// Plays sounds through another program, without waiting for it.
class Player {
 public:
  /// Says once on standard error if there is no such program.
  void play(std::string_view wav);
  /// Returns when all sounds have ended.
  void wait();

 private:
  std::vector<pid_t> playing_;
  bool is_mute_ = false;
};

}  // namespace exadevs::detail
