#pragma once

#include <exadevs/cli/detail/edit/access.hpp>
#include <exadevs/cli/detail/edit/model_file.hpp>
#include <exadevs/cli/detail/edit/task.hpp>

#include <mutex>

namespace exadevs::detail::edit {

/// What the page can ask for, apart from HTTP. Any thread may call. Bad input throws InputError.
class Session {
 public:
  explicit Session(const EditRequest& request);

  std::string page() const;
  Json read();
  Json save(const Json& asked);
  Json check(const Json& asked);
  Json run(const Json& asked);
  /// Stops the run, if there is one.
  void stop();
  /// The page of the last run; empty if it gave none.
  std::string timeline();

 private:
  Json delegate(const std::string& folder, Json order) const;

  ModelSource source_;
  ModelFile file_;
  Access access_;
  /// One check and one run at a time.
  std::mutex checking_;
  std::mutex running_;
  /// Guards the file and the two below.
  std::mutex state_;
  std::string run_folder_;
  std::string timeline_;
};

}  // namespace exadevs::detail::edit
