#pragma once

#include <exadevs/cli/detail/edit/http.hpp>
#include <exadevs/cli/detail/edit/session.hpp>

#include <atomic>

namespace exadevs::detail::edit {

/// Lets the editor's own page, and nothing else, talk to a session.
class Server {
 public:
  explicit Server(Session& session);

  /// The path and query of the page, with the token.
  std::string entrance() const { return "/?token=" + token_; }
  /// Leads there once. Other users can read the command line that a browser is started with.
  std::string single_use_entrance() const { return "/?ticket=" + ticket_; }

  /// Any thread may call.
  http::Response answer(const http::Request& request);

 private:
  http::Response admit(const http::Request& request);
  http::Response get(const std::string& path);
  http::Response post(const std::string& path, const Json& asked);

  Session& session_;
  std::string token_;
  std::string ticket_;
  std::atomic<bool> is_ticket_used_ = false;
};

}  // namespace exadevs::detail::edit
