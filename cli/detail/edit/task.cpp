#include <exadevs/cli/detail/edit/access.hpp>
#include <exadevs/cli/detail/edit/limits.hpp>
#include <exadevs/cli/detail/edit/task.hpp>
#include <exadevs/cli/detail/sweep/system.hpp>
#include <exadevs/ddml/detail/read.hpp>

#include <fmt/core.h>
#include <sys/resource.h>
#include <unistd.h>

#include <atomic>
#include <chrono>
#include <csignal>
#include <fstream>
#include <thread>

namespace exadevs::detail::edit {
namespace {

/// Watches the limits from a thread. A run that asks in time ends in good order, with its timeline.
class Watchdog {
 public:
  explicit Watchdog(std::string stop_file) : stop_file_(std::move(stop_file)) {}
  Watchdog(const Watchdog&) = delete;
  Watchdog& operator=(const Watchdog&) = delete;
  ~Watchdog() {
    is_done_ = true;
    thread_.join();
  }

  /// Why the task should end; mostly nothing.
  std::string objection() const { return objects_ ? objection_ : ""; }

 private:
  using Clock = std::chrono::steady_clock;

  static std::size_t resident_bytes() {
    std::size_t pages = 0;
    std::ifstream("/proc/self/statm") >> pages >> pages;
    return pages * static_cast<std::size_t>(getpagesize());
  }

  [[noreturn]] static void abandon(const std::string& reason) {
    std::fputs(reason.c_str(), stderr);
    _exit(1);
  }

  void watch() {
    constexpr std::chrono::seconds grace(3);
    Clock::time_point deadline = Clock::now() + std::chrono::seconds(limits::seconds);
    for (; !is_done_; std::this_thread::sleep_for(std::chrono::milliseconds(10))) {
      if (resident_bytes() > limits::memory_bytes)
        abandon(
            fmt::format("Stopped at the editor's limit of {} GiB.", limits::memory_bytes >> 30));
      const bool is_late = Clock::now() > deadline;
      if (objects_ && is_late) abandon(objection_);
      if (objects_ || (!is_late && access(stop_file_.c_str(), F_OK) != 0)) continue;
      objection_ =
          is_late ? fmt::format("Stopped at the editor's limit of {} seconds.", limits::seconds)
                  : "Stopped.";
      objects_ = true;
      deadline = Clock::now() + grace;
    }
  }

  std::string stop_file_;
  std::string objection_;
  std::atomic<bool> objects_ = false;
  std::atomic<bool> is_done_ = false;
  std::thread thread_{[this] { watch(); }};
};

Json port_names(const std::vector<ddml::Port>& ports) {
  Json names = Json::array();
  for (const ddml::Port& port : ports) names.push_back(port.name);
  return names;
}

class Task {
 public:
  explicit Task(const EditRequest& request)
      : file_(request.model),
        folder_(request.task),
        order_(Json::parse(sweep::read_file(folder_ + task_file::order).value_or(""))),
        access_{order_.at("files"), order_.at("folders")},
        watchdog_(folder_ + task_file::stop) {}

  Json perform(Job& job) const {
    return order_.contains("run") ? run(order_["run"], job) : check();
  }

 private:
  ddml::OpenFile opener() const {
    return [this](const std::string& path) -> std::string {
      if (path == file_.name) return order_.at("text");
      access_.require(path);
      return ddml::from_disk(file_.encoding)(path);
    };
  }

  Json check() const {
    const ddml::Library types = access_.library(false);
    Json answer = describe(types);
    Json& findings = answer["findings"] = Json::array();
    for (const ddml::Diagnostic& found : ddml::check(file_.name, opener(), {}, types)) {
      findings.push_back({{"severity", found.is_error() ? "error" : "warning"},
                          {"file", found.place.file},
                          {"line", found.place.line},
                          {"column", found.place.column},
                          {"message", found.message}});
    }
    return answer;
  }

  /// What the page cannot tell from the text: the included files, and the ports of blocks.
  Json describe(const ddml::Library& types) const {
    ddml::Program program;
    ddml::Findings ignored;
    Json included = Json::array();
    Json ports = Json::array();
    try {
      ddml::read_program(file_.name, opener(), program, ignored, types);
    } catch (const ddml::Findings::Enough&) {
      program.main = nullptr;
    }
    for (const ddml::Document& file : program.documents) {
      if (&file != &program.documents.front())
        included.push_back({{"name", file.source().name}, {"text", file.source().text}});
    }
    for (const ddml::Type& type : program.types) {
      if (type.structure() == nullptr) continue;
      for (const ddml::Component& component : type.structure()->components) {
        if (component.type == nullptr || component.type->native() == nullptr) continue;
        ports.push_back({{"owner", type.name},
                         {"component", component.name},
                         {"type", component.type->name},
                         {"inputs", port_names(component.type->inputs)},
                         {"outputs", port_names(component.type->outputs)}});
      }
    }
    return {{"included", included}, {"ports", ports}};
  }

  RunRequest request_for(const Json& settings) const {
    // The command line's own parser gives the settings their usual meaning and errors.
    std::vector<std::string> words{"run", "model"};
    for (const std::string option : {"until", "seed", "semantics"}) {
      if (const std::string value = settings.value(option, ""); !value.empty())
        words.push_back(fmt::format("--{}={}", option, value));
    }
    auto request = std::get<RunRequest>(parse_command_line("exadevs", words, {}));
    request.assignments = settings.value("parameters", std::vector<std::string>());
    request.output = folder_ + "/outputs.csv";
    request.trace = folder_ + task_file::timeline;
    request.quiet = true;
    request.blocks_write = false;
    if (const std::string events = settings.value("input", ""); !events.empty())
      sweep::replace_file(request.input = folder_ + "/input events", events);
    return request;
  }

  Json run(const Json& settings, Job& job) const {
    Json answer = Json::object();
    std::string stopped;
    try {
      const ddml::Library types = access_.library(true);
      ModelEntry entry = ddml::load(file_.name, opener(), types);
      RunRequest request = request_for(settings);
      // With its extension it would be read from the disk.
      entry.name = request.model.name = std::filesystem::path(file_.name).filename().string() + ' ';
      request.options.on_progress = [&](const Progress& progress) {
        stopped = progress.transitions <= limits::transitions
                      ? watchdog_.objection()
                      : fmt::format("Stopped at the editor's limit of {} transitions.",
                                    limits::transitions);
        if (!stopped.empty()) throw std::runtime_error(stopped);
      };
      carry_out(request, {entry}, job);
    } catch (const std::exception& error) {
      std::string message = error.what();
      for (std::size_t at = 0; (at = message.find(folder_ + '/')) != std::string::npos;)
        message.erase(at, folder_.size() + 1);
      answer[stopped.empty() ? "error" : "stopped"] = stopped.empty() ? message : stopped;
    }
    std::string outputs = sweep::read_file(folder_ + "/outputs.csv").value_or("");
    answer["isCut"] = outputs.size() > limits::output_bytes;
    if (answer["isCut"]) outputs.resize(outputs.rfind('\n', limits::output_bytes) + 1);
    answer["outputs"] = outputs;
    return answer;
  }

  ModelSource file_;
  std::string folder_;
  Json order_;
  Access access_;
  Watchdog watchdog_;
};

}  // namespace

std::string json_bytes(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

std::string perform_task(const EditRequest& request, Job& job) {
  const rlimit size{limits::written_bytes, limits::written_bytes};
  const rlimit no_core{0, 0};
  setrlimit(RLIMIT_FSIZE, &size);
  setrlimit(RLIMIT_CORE, &no_core);
  // Writing beyond the limit is then an ordinary error.
  std::signal(SIGXFSZ, SIG_IGN);
  return json_bytes(Task(request).perform(job));
}

}  // namespace exadevs::detail::edit
