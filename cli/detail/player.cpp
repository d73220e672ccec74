#include <exadevs/cli/detail/player.hpp>

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <optional>
#include <string>

namespace exadevs::detail {
namespace {

/// More would be noise, and a quick run would start processes without end.
constexpr std::size_t max_voices = 32;

std::optional<pid_t> start_player(std::string program, int input) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
  std::string quiet = "-q";
  const std::array<char*, 3> words{program.data(), program == "aplay" ? quiet.data() : nullptr};
  pid_t child = 0;
  const int failure = posix_spawnp(&child, words[0], &actions, nullptr, words.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  return failure == 0 ? std::optional(child) : std::nullopt;
}

}  // namespace

void Player::play(std::string_view wav) {
  std::erase_if(playing_, [](pid_t child) { return waitpid(child, nullptr, WNOHANG) != 0; });
  if (is_mute_ || playing_.size() >= max_voices) return;
  // A pipe would hold the run up for as long as the sound lasts.
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::tmpfile(), std::fclose);
  const char* chosen = std::getenv("EXADEVS_PLAYER");
  if (file && std::fwrite(wav.data(), 1, wav.size(), file.get()) == wav.size() &&
      std::fflush(file.get()) == 0 && lseek(fileno(file.get()), 0, SEEK_SET) == 0) {
    for (const char* program :
         chosen != nullptr ? std::vector{chosen} : std::vector<const char*>{"paplay", "aplay"}) {
      if (const auto child = start_player(program, fileno(file.get())))
        return playing_.push_back(*child);
    }
  }
  is_mute_ = true;
  std::fprintf(stderr, "sounds go only to their file, as %s cannot be started\n",
               chosen != nullptr ? chosen : "paplay or aplay");
}

void Player::wait() {
  for (const pid_t child : playing_) waitpid(child, nullptr, 0);
  playing_.clear();
}

}  // namespace exadevs::detail
