#pragma once

#include <exadevs/cli/detail/edit/session.hpp>

#include <httplib.h>

#include <atomic>
#include <thread>

namespace exadevs::detail::edit {

/// Serves a session on 127.0.0.1, from threads of its own, for as long as it lives.
class Server {
 public:
  /// Port 0 is any free one. Throws InputError if the port cannot be had.
  Server(Session& session, std::uint16_t port);
  Server(const Server&) = delete;
  Server& operator=(const Server&) = delete;
  ~Server();

  int port() const { return port_; }
  /// With the token.
  std::string address() const;
  /// Leads there once. Other users can read the command line that a browser is started with.
  std::string single_use_address() const;

 private:
  /// True if it has answered the request.
  bool guard(const httplib::Request& request, httplib::Response& response);
  void add_routes(Session& session);

  std::string token_;
  std::string ticket_;
  std::atomic<bool> is_ticket_used_ = false;
  httplib::Server http_;
  int port_;
  std::thread listener_;
};

}  // namespace exadevs::detail::edit
