#include <exadevs/mpi/detail/transport.hpp>
#include <exadevs/mpi/job.hpp>

#include <cstdio>
#include <filesystem>
#include <string>
#include <vector>

// Usage: spawner STATUS STEP... A step is a number of processes to spawn, "close" to close the
// links so far, "remove" to remove this program, or any other word to be passed on.
namespace {

using exadevs::detail::Transport;
using Words = std::vector<std::string>;

/// More than one piece of a packet.
const std::string long_text(200'000, 'x');

void serve(Transport& job, const Words& arguments) {
  std::string report = job.parent() == nullptr ? "-" : "link";
  const std::vector<std::string> all = job.gather(report);
  if (job.parent() == nullptr) return;
  Transport& link = *job.parent();
  report = "rank " + std::to_string(link.rank()) + " of " + std::to_string(link.ranks());
  for (const std::string& one : all) report += " " + one;
  report += " in " + std::filesystem::current_path().filename().string();
  for (const std::string& argument : arguments) report += " [" + argument + "]";
  link.send(0, {}, link.wait().bytes);
  link.send(0, {}, report);
  link.send(0, "never received", long_text);
}

void lead(Transport& job, const std::string& program, const Words& arguments) {
  std::vector<std::unique_ptr<Transport>> links;
  const auto close_links = [&] {
    for (const auto& link : links) link->close();
    links.clear();
  };
  for (const std::string& step : Words(arguments.begin() + 1, arguments.end())) {
    if (step == "close") close_links();
    if (step == "remove") std::filesystem::remove(program);
    if (step.find_first_of("123456789") != 0) continue;
    try {
      Transport& link = *links.emplace_back(job.spawn(std::stoi(step)));
      link.send(1, {}, long_text);
      if (link.wait().bytes != long_text) std::puts("damaged");
      std::puts(std::string(link.wait().bytes).c_str());
    } catch (const std::runtime_error& error) {
      std::printf("refused: %s\n", error.what());
    }
  }
  close_links();
}

}  // namespace

int main(int count, char** words) {
  const Words arguments(words + 1, words + count);
  exadevs::Job job;
  Transport& transport = job.transport();
  const bool was_spawned = transport.was_spawned();
  if (was_spawned) {
    serve(transport, arguments);
  } else {
    if (job.rank() == 0) lead(transport, words[0], arguments);
    const std::size_t ranks = transport.gather("").size();
    if (job.rank() == 0) std::printf("%zu carried on\n", ranks);
  }
  std::fflush(stdout);
  job.finish();
  return was_spawned ? 0 : std::stoi(arguments.at(0));
}
