#include <exadevs/cli/detail/sweep/system.hpp>
#include <exadevs/text/detail/printable.hpp>
#include <exadevs/text/error.hpp>

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <csignal>
#include <cstring>
#include <memory>
#include <system_error>
#include <tuple>

namespace exadevs::detail::sweep {
namespace {

volatile std::sig_atomic_t interrupted = 0;

struct Close {
  void operator()(std::FILE* file) const { std::fclose(file); }
};
using File = std::unique_ptr<std::FILE, Close>;

[[noreturn]] void fail(const std::string& what) {
  throw std::system_error(errno, std::generic_category(), what);
}

/// A new file, so that a process which still has the old one open cannot write into it.
File create(const std::string& path) {
  std::remove(path.c_str());
  File file(std::fopen(path.c_str(), "wbe"));
  if (!file) fail(path + ": cannot create the file");
  return file;
}

std::string contents_of(std::FILE* file, const std::string& name) {
  std::rewind(file);
  std::string contents;
  std::array<char, 1 << 16> block{};
  while (const std::size_t size = std::fread(block.data(), 1, block.size(), file))
    contents.append(block.data(), size);
  if (std::ferror(file) != 0) fail(name + ": cannot read the file");
  return contents;
}

pid_t start(Words command, const std::string& folder, std::FILE* out, std::FILE* errors) {
  std::vector<char*> arguments;
  for (std::string& word : command) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  // Left ignored by a parent, it would discard the child's status.
  std::signal(SIGCHLD, SIG_DFL);
  const pid_t child = fork();
  if (child < 0) fail("cannot start " + command.front());
  if (child > 0) return child;
  // The sweep alone tells the child to end: mpirun abandons its ranks on a second signal.
  setpgid(0, 0);
  prctl(PR_SET_PDEATHSIG, SIGTERM);
  dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
  dup2(fileno(out), STDOUT_FILENO);
  dup2(fileno(errors), STDERR_FILENO);
  if (chdir(folder.c_str()) == 0) execvp(arguments[0], arguments.data());
  dprintf(STDERR_FILENO, "cannot start %s: %s\n", arguments[0], std::strerror(errno));
  _exit(127);
}

Ending await(pid_t child, double seconds) {
  using Clock = std::chrono::steady_clock;
  constexpr double grace_seconds = 10;
  const Clock::time_point began = Clock::now();
  std::optional<double> told_at;
  Ending ending;
  int status = 0;
  while (waitpid(child, &status, WNOHANG) == 0) {
    const double now = std::chrono::duration<double>(Clock::now() - began).count();
    const bool is_late = seconds > 0 && now > seconds;
    if (!told_at && (is_late || was_interrupted())) {
      ending.timed_out = is_late;
      told_at = now;
      kill(child, SIGTERM);
    }
    if (told_at && now > *told_at + grace_seconds) kill(-child, SIGKILL);
    usleep(now < 1 ? 10'000 : 100'000);
  }
  ending.status = WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status);
  return ending;
}

}  // namespace

std::optional<std::string> read_file(const std::string& path) {
  const File file(std::fopen(path.c_str(), "rbe"));
  if (file) return contents_of(file.get(), path);
  if (errno != ENOENT && errno != ENOTDIR) fail(path + ": cannot read the file");
  return std::nullopt;
}

std::string read_line(const std::string& path) {
  const std::string contents = read_file(path).value_or("");
  return contents.substr(0, contents.find('\n'));
}

void replace_file(const std::string& path, const std::string& contents) {
  const std::string draft = fmt::format("{}.{}.part", path, getpid());
  const File file = create(draft);
  if (struct stat old{}; stat(path.c_str(), &old) == 0) {
    // Only root can keep another's ownership, but a member can keep the group.
    if (fchown(fileno(file.get()), old.st_uid, old.st_gid) != 0)
      std::ignore = fchown(fileno(file.get()), -1, old.st_gid);
    fchmod(fileno(file.get()), old.st_mode);
  }
  if (std::fwrite(contents.data(), 1, contents.size(), file.get()) == contents.size() &&
      std::fflush(file.get()) == 0 && fsync(fileno(file.get())) == 0 &&
      std::rename(draft.c_str(), path.c_str()) == 0) {
    return;
  }
  const int cause = errno;
  std::remove(draft.c_str());
  throw std::system_error(cause, std::generic_category(), path + ": cannot write the file");
}

Words split(const std::string& text, char separator) {
  Words pieces;
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t end = std::min(text.find(separator, at), text.size());
    if (end > at) pieces.push_back(text.substr(at, end - at));
    at = end + 1;
  }
  return pieces;
}

std::string join(const Words& words, const std::string& separator) {
  std::string text;
  for (const std::string& word : words) text += (&word == words.data() ? "" : separator) + word;
  return text;
}

std::string shell_word(const std::string& word) {
  const auto is_plain = [](unsigned char c) {
    return c < 128 && (std::isalnum(c) != 0 || std::strchr("_-+=.,:/@%", c) != nullptr);
  };
  if (!word.empty() && std::ranges::all_of(word, is_plain)) return word;
  const bool is_text = text::printable(word) == word;
  if (is_text && word.find_first_of("'\t\r\n") == std::string::npos) return "'" + word + "'";
  std::string quoted = "$'";
  for (const unsigned char c : word) {
    if (c == '\'' || c == '\\') quoted += '\\';
    quoted += c == '\n'                          ? "\\n"
              : c < ' ' || (c > '~' && !is_text) ? fmt::format("\\x{:02x}", c)
                                                 : std::string(1, static_cast<char>(c));
  }
  return quoted + "'";
}

std::string shell_line(const Words& words) {
  Words quoted = words;
  for (std::string& word : quoted) word = shell_word(word);
  return join(quoted, " ");
}

std::string host_name() {
  std::array<char, 256> name{};
  gethostname(name.data(), name.size() - 1);
  return name.data();
}

bool is_installed(const std::string& program) {
  if (program.find('/') != std::string::npos) return access(program.c_str(), X_OK) == 0;
  const char* const path = std::getenv("PATH");
  return std::ranges::any_of(
      split(path == nullptr ? "/bin:/usr/bin" : path, ':'),
      [&](const auto& folder) { return is_installed(folder + '/' + program); });
}

FolderLock::FolderLock(const std::string& folder)
    : descriptor_(open((folder + "/lock").c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666)) {
  if (descriptor_ < 0) throw InputError({folder}, std::strerror(errno));
  // Some parallel file systems have no locks, which is no reason to refuse them.
  if (flock(descriptor_, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK) return;
  close(descriptor_);
  throw InputError({folder}, "another sweep is at work in this folder.");
}

FolderLock::~FolderLock() { close(descriptor_); }

void catch_interrupts() {
  for (const int signal : {SIGINT, SIGTERM}) std::signal(signal, [](int) { interrupted = 1; });
}

bool was_interrupted() { return interrupted != 0; }

Ending execute(const Words& command, const std::string& out, const std::string& errors,
               double seconds) {
  return await(start(command, ".", create(out).get(), create(errors).get()), seconds);
}

std::string ask(const Words& command, const std::string& folder) {
  const File out(std::tmpfile());
  const File errors(std::tmpfile());
  if (!out || !errors) fail("cannot create a temporary file");
  const int status = await(start(command, folder, out.get(), errors.get()), 0).status;
  if (status == 0) return contents_of(out.get(), command.front());
  const Words lines = split(contents_of(errors.get(), command.front()), '\n');
  throw std::runtime_error(lines.empty() ? fmt::format("{}: exit status {}", command[0], status)
                                         : join(lines, "; "));
}

}  // namespace exadevs::detail::sweep
