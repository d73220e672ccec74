#include <exadevs/cli/detail/edit/limits.hpp>
#include <exadevs/cli/detail/edit/session.hpp>
#include <exadevs/cli/detail/library.hpp>
#include <exadevs/cli/detail/load/libraries.hpp>
#include <exadevs/cli/detail/page/application.hpp>
#include <exadevs/cli/detail/sweep/system.hpp>

#include <fmt/core.h>

#include <filesystem>

namespace exadevs::detail::edit {
namespace {

/// Only its owner can look into it.
class TemporaryFolder {
 public:
  TemporaryFolder() {
    if (mkdtemp(path_.data()) == nullptr)
      throw std::system_error(errno, std::generic_category(), "cannot make " + path_);
  }
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }

  const std::string& path() const { return path_; }

 private:
  std::string path_ = (std::filesystem::temp_directory_path() / "exadevs-edit-XXXXXX").string();
};

Json described(const std::vector<ddml::NativePort>& ports) {
  Json list = Json::array();
  for (const ddml::NativePort& port : ports)
    list.push_back({{"name", port.name}, {"help", port.help}});
  return list;
}

Json described(const std::vector<ddml::NativeParameter>& parameters) {
  Json list = Json::array();
  for (const ddml::NativeParameter& parameter : parameters) {
    list.push_back({{"name", parameter.name},
                    {"default", parameter.default_value},
                    {"help", parameter.help},
                    {"arguments", parameter.arguments},
                    {"isFixed", parameter.form == ddml::NativeParameter::Form::fixed},
                    {"isRequired", parameter.is_required}});
  }
  return list;
}

Json palette() {
  Json list = Json::array();
  std::vector<blocks::Group> groups = component_types();
  groups.push_back(model_types());
  for (const blocks::Group& group : groups) {
    for (const blocks::Definition& block : group.blocks) {
      list.push_back({{"name", block.type.name},
                      {"group", group.name},
                      {"summary", block.type.summary},
                      {"behaviour", block.behaviour},
                      {"parameters", described(block.type.parameters)},
                      {"inputs", described(block.type.inputs)},
                      {"outputs", described(block.type.outputs)}});
    }
  }
  return list;
}

}  // namespace

Session::Session(const EditRequest& request)
    : source_(request.model),
      file_(source_),
      access_(Access::granted_to(source_.name, source_.encoding, request.folders)) {}

std::string Session::page() const {
  const Json data{{"file", source_.name}, {"blocks", palette()}};
  return page::application("editor", source_.name, "<div id=\"editor\"></div>", json_bytes(data));
}

Json Session::read() {
  const std::lock_guard lock(state_);
  const ModelFile::Contents contents = file_.read();
  return {{"text", contents.text}, {"revision", contents.revision}};
}

Json Session::save(const Json& asked) {
  const std::lock_guard lock(state_);
  const ModelFile::Saved saved = file_.save(asked.at("text"), asked.at("revision"));
  return {{"revision", saved.revision}, {"remark", saved.remark}};
}

Json Session::delegate(const std::string& folder, Json order) const {
  order["files"] = access_.files;
  order["folders"] = access_.folders;
  sweep::replace_file(folder + task_file::order, json_bytes(order));
  sweep::Words command{"/proc/self/exe", "edit", "--task", folder};
  if (!source_.encoding.empty()) command.push_back("--encoding=" + source_.encoding);
  for (const std::string& option : load::options()) command.push_back(option);
  command.push_back(source_.name);
  const std::string answer = folder + "/answer.json";
  const std::string errors = folder + "/errors";
  // The task ends itself well before this.
  const int status = sweep::execute(command, answer, errors, 2 * limits::seconds).status;
  if (status == 0) return Json::parse(sweep::read_file(answer).value_or(""));
  const std::string said = sweep::read_line(errors);
  return {{"stopped", said.empty() ? fmt::format("It ended with status {}.", status) : said}};
}

Json Session::check(const Json& asked) {
  const std::lock_guard lock(checking_);
  return delegate(TemporaryFolder().path(), {{"text", asked.at("text").get<std::string>()}});
}

Json Session::run(const Json& asked) {
  const std::unique_lock only(running_, std::try_to_lock);
  if (!only) throw Conflict("Another run is under way. Stop it first.");
  const TemporaryFolder folder;
  std::unique_lock lock(state_);
  run_folder_ = folder.path();
  lock.unlock();
  Json answer = delegate(folder.path(), {{"text", asked.at("text").get<std::string>()},
                                         {"run", asked.value("settings", Json::object())}});
  lock.lock();
  run_folder_.clear();
  // A task that was cut off may have left half a page.
  timeline_ = answer.contains("outputs")
                  ? sweep::read_file(folder.path() + task_file::timeline).value_or("")
                  : "";
  answer["hasTimeline"] = !timeline_.empty();
  return answer;
}

void Session::stop() {
  const std::lock_guard lock(state_);
  if (std::error_code ignored; !run_folder_.empty())
    std::filesystem::create_directory(run_folder_ + task_file::stop, ignored);
}

std::string Session::timeline() {
  const std::lock_guard lock(state_);
  return timeline_;
}

}  // namespace exadevs::detail::edit
