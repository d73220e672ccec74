#pragma once

#include <cstdint>
#include <functional>
#include <future>
#include <list>
#include <map>
#include <memory>
#include <string>

struct event_base;
struct evhttp;
struct evhttp_request;

// HTTP on 127.0.0.1, by libevent. Open MPI loads that anyway, whereas a library that comes with
// TLS would slow the start of every run.
namespace exadevs::detail::edit::http {

using Fields = std::map<std::string, std::string>;

struct Request {
  bool is_post = false;
  std::string path;
  Fields query;
  /// By their names in lower case. The values of a repeated one are joined.
  Fields headers;
  std::string body;
};

struct Response {
  int status = 200;
  std::string body;
  Fields headers = {};
};

class Listener {
 public:
  /// Each request gets a thread of its own, in which this must not throw.
  using Handler = std::function<Response(const Request&)>;

  /// Port 0 is any free one. Throws InputError if the port cannot be had.
  Listener(std::uint16_t port, Handler handler);

  std::uint16_t port() const { return port_; }
  /// Answers GET and POST until `should_end`, and the requests under way have been answered.
  void serve(const std::function<bool()>& should_end);

 private:
  struct Pending {
    evhttp_request* request;
    std::future<Response> response;
  };

  static void accept(evhttp_request* request, void* listener) noexcept;
  void reply_to_finished();

  Handler handler_;
  std::unique_ptr<event_base, void (*)(event_base*)> events_;
  std::unique_ptr<evhttp, void (*)(evhttp*)> http_;
  std::uint16_t port_ = 0;
  std::list<Pending> pending_;
};

}  // namespace exadevs::detail::edit::http
