#include <exadevs/cli/detail/edit/limits.hpp>
#include <exadevs/cli/detail/edit/server.hpp>

#include <fmt/core.h>
#include <sys/random.h>

#include <array>
#include <memory>

namespace exadevs::detail::edit {
namespace {

using httplib::Request;
using httplib::Response;

constexpr const char* loopback = "127.0.0.1";

std::string make_secret() {
  std::array<std::uint64_t, 2> bits{};
  if (getentropy(bits.data(), sizeof bits) != 0)
    throw std::system_error(errno, std::generic_category(), "cannot make a token");
  return fmt::format("{:016x}{:016x}", bits[0], bits[1]);
}

/// Takes as long wherever the first difference is.
bool is_secret(const std::string& given, const std::string& secret) {
  if (given.size() != secret.size()) return false;
  int differences = 0;
  for (std::size_t i = 0; i < secret.size(); ++i) differences |= given[i] ^ secret[i];
  return differences == 0;
}

/// With any port, as a tunnel may have another. The name is what a foreign site cannot have.
bool is_local(const std::string& host) {
  const std::size_t colon = std::min(host.find(':'), host.size());
  const std::string name = host.substr(0, colon);
  return (name == loopback || name == "localhost") &&
         host.find_first_not_of("0123456789", colon + 1) == std::string::npos;
}

/// Through a provider, since the library would spend seconds on compressing a plain body.
void send(Response& response, std::string body, const char* type) {
  const auto held = std::make_shared<std::string>(std::move(body));
  response.set_content_provider(held->size(), type,
                                [held](std::size_t at, std::size_t size, httplib::DataSink& sink) {
                                  return sink.write(held->data() + at, size);
                                });
}

bool refuse(Response& response, int status, const std::string& reason) {
  response.status = status;
  response.set_content(reason + '\n', "text/plain; charset=utf-8");
  return true;
}

void send_page(Response& response, std::string html, const std::string& policy) {
  response.set_header("Content-Security-Policy",
                      "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; "
                      "img-src data: blob:; base-uri 'none'; form-action 'none'; " +
                          policy);
  send(response, std::move(html), "text/html; charset=utf-8");
}

Json parse_body(const std::string& body) {
  return Json::parse(body, [](int depth, Json::parse_event_t /*event*/, Json& /*parsed*/) {
    if (depth > 8) throw InputError("The request is nested too deeply.");
    return true;
  });
}

httplib::Server::Handler answering(std::function<Json(const Json&)> answer) {
  return [answer = std::move(answer)](const Request& request, Response& response) {
    try {
      send(response,
           json_bytes(answer(request.method == "POST" ? parse_body(request.body) : Json())),
           "application/json");
    } catch (const Conflict& error) {
      refuse(response, 409, error.what());
    } catch (const InputError& error) {
      refuse(response, 400, error.what());
    } catch (const Json::exception& error) {
      refuse(response, 400, std::string("The request is not the JSON expected: ") + error.what());
    } catch (const std::exception& error) {
      refuse(response, 500, error.what());
    }
  };
}

}  // namespace

Server::Server(Session& session, std::uint16_t port)
    : token_(make_secret()), ticket_(make_secret()), port_(port) {
  // The library's default would let another process share the port.
  http_.set_socket_options([](int socket) {
    const int yes = 1;
    setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
  });
  http_.new_task_queue = [] { return new httplib::ThreadPool(8); };
  // Otherwise the unread body of a refused request would be taken for the next one.
  http_.set_keep_alive_max_count(1);
  http_.set_keep_alive_timeout(1);
  http_.set_payload_max_length(limits::request_bytes);
  http_.set_default_headers({{"Cache-Control", "no-store"},
                             {"Referrer-Policy", "same-origin"},
                             {"X-Content-Type-Options", "nosniff"}});
  http_.set_pre_routing_handler([this](const Request& request, Response& response) {
    using Handled = httplib::Server::HandlerResponse;
    return guard(request, response) ? Handled::Handled : Handled::Unhandled;
  });
  add_routes(session);

  if (port == 0) port_ = http_.bind_to_any_port(loopback);
  if (port_ < 0 || (port != 0 && !http_.bind_to_port(loopback, port))) {
    throw InputError(fmt::format("cannot listen on {}:{}: {}. Choose another --port.", loopback,
                                 port, std::system_category().message(errno)));
  }
  listener_ = std::thread([this] { http_.listen_after_bind(); });
  // Until then, stop() would do nothing.
  while (!http_.is_running()) std::this_thread::yield();
}

Server::~Server() {
  http_.stop();
  listener_.join();
}

std::string Server::address() const {
  return fmt::format("http://{}:{}/?token={}", loopback, port_, token_);
}

std::string Server::single_use_address() const {
  return fmt::format("http://{}:{}/?ticket={}", loopback, port_, ticket_);
}

bool Server::guard(const Request& request, Response& response) {
  const std::string host = request.get_header_value("Host");
  if (!is_local(host))
    return refuse(response, 403, "The editor answers only to 127.0.0.1 and localhost.");
  if (request.has_header("Origin") && request.get_header_value("Origin") != "http://" + host)
    return refuse(response, 403, "The editor answers only its own page.");
  if (is_secret(request.get_param_value("ticket"), ticket_) && !is_ticket_used_.exchange(true)) {
    response.set_redirect("/?token=" + token_, 303);
    return true;
  }
  if (!is_secret(request.get_param_value("token"), token_))
    return refuse(response, 403, "Open the address that 'exadevs edit' printed, with its token.");

  if (request.has_header("Range")) return refuse(response, 400, "The editor serves no ranges.");
  if (request.method == "GET") return false;
  if (request.method != "POST") return refuse(response, 405, "The editor takes GET and POST.");
  // The library limits only a plain body whose length is stated.
  if (!request.has_header("Content-Length") || request.has_header("Transfer-Encoding") ||
      request.has_header("Content-Encoding"))
    return refuse(response, 411, "The body must be plain, and have a Content-Length.");
  if (!request.get_header_value("Content-Type").starts_with("application/json"))
    return refuse(response, 415, "The body must be application/json.");
  return false;
}

void Server::add_routes(Session& session) {
  http_.Get("/", [&session](const Request& /*request*/, Response& response) {
    send_page(response, session.page(),
              "connect-src 'self'; frame-src 'self'; frame-ancestors 'none'");
  });
  http_.Get("/timeline", [&session](const Request& /*request*/, Response& response) {
    std::string html = session.timeline();
    if (html.empty()) return void(refuse(response, 404, "No run has given a timeline."));
    send_page(response, std::move(html),
              "sandbox allow-scripts allow-downloads; frame-ancestors 'self'");
  });
  http_.Get("/file", answering([&session](const Json& /*asked*/) { return session.read(); }));
  http_.Post("/save", answering([&session](const Json& asked) { return session.save(asked); }));
  http_.Post("/check", answering([&session](const Json& asked) { return session.check(asked); }));
  http_.Post("/run", answering([&session](const Json& asked) { return session.run(asked); }));
  http_.Post("/stop", answering([&session](const Json& /*asked*/) {
               session.stop();
               return Json::object();
             }));
}

}  // namespace exadevs::detail::edit
