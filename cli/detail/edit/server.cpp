#include <exadevs/cli/detail/edit/server.hpp>

#include <fmt/core.h>
#include <sys/random.h>

#include <array>

namespace exadevs::detail::edit {
namespace {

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
  return (name == "127.0.0.1" || name == "localhost") &&
         host.find_first_not_of("0123456789", colon + 1) == std::string::npos;
}

std::string field_of(const http::Fields& fields, const std::string& name) {
  return fields.contains(name) ? fields.at(name) : "";
}

http::Response refusal(int status, const std::string& reason) {
  return {status, reason + '\n', {{"Content-Type", "text/plain; charset=utf-8"}}};
}

http::Response as_json(const Json& json) {
  return {200, json_bytes(json), {{"Content-Type", "application/json"}}};
}

http::Response as_page(std::string html, const std::string& policy) {
  return {200,
          std::move(html),
          {{"Content-Type", "text/html; charset=utf-8"},
           {"Content-Security-Policy",
            "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; "
            "img-src data: blob:; base-uri 'none'; form-action 'none'; " +
                policy}}};
}

Json parse_body(const std::string& body) {
  return Json::parse(body, [](int depth, Json::parse_event_t /*event*/, Json& /*parsed*/) {
    if (depth > 8) throw InputError("The request is nested too deeply.");
    return true;
  });
}

}  // namespace

Server::Server(Session& session)
    : session_(session), token_(make_secret()), ticket_(make_secret()) {}

http::Response Server::answer(const http::Request& request) {
  http::Response response;
  try {
    response = admit(request);
  } catch (const Conflict& error) {
    response = refusal(409, error.what());
  } catch (const InputError& error) {
    response = refusal(400, error.what());
  } catch (const Json::exception& error) {
    response = refusal(400, std::string("The request is not the JSON expected: ") + error.what());
  } catch (const std::exception& error) {
    response = refusal(500, error.what());
  }
  response.headers.insert({{"Cache-Control", "no-store"},
                           {"Referrer-Policy", "same-origin"},
                           {"X-Content-Type-Options", "nosniff"}});
  return response;
}

http::Response Server::admit(const http::Request& request) {
  const std::string host = field_of(request.headers, "host");
  if (!is_local(host)) return refusal(403, "The editor answers only to 127.0.0.1 and localhost.");
  if (request.headers.contains("origin") && request.headers.at("origin") != "http://" + host)
    return refusal(403, "The editor answers only its own page.");
  if (is_secret(field_of(request.query, "ticket"), ticket_) && !is_ticket_used_.exchange(true))
    return {303, "", {{"Location", entrance()}}};
  if (!is_secret(field_of(request.query, "token"), token_))
    return refusal(403, "Open the address that 'exadevs edit' printed, with its token.");

  if (!request.is_post) return get(request.path);
  if (!field_of(request.headers, "content-type").starts_with("application/json"))
    return refusal(415, "The body must be application/json.");
  return post(request.path, parse_body(request.body));
}

http::Response Server::get(const std::string& path) {
  if (path == "/")
    return as_page(session_.page(), "connect-src 'self'; frame-src 'self'; frame-ancestors 'none'");
  if (path == "/file") return as_json(session_.read());
  std::string timeline = path == "/timeline" ? session_.timeline() : "";
  if (timeline.empty()) return refusal(404, "There is no such page.");
  return as_page(std::move(timeline),
                 "sandbox allow-scripts allow-downloads; frame-ancestors 'self'");
}

http::Response Server::post(const std::string& path, const Json& asked) {
  if (path == "/save") return as_json(session_.save(asked));
  if (path == "/check") return as_json(session_.check(asked));
  if (path == "/run") return as_json(session_.run(asked));
  if (path != "/stop") return refusal(404, "There is no such request.");
  session_.stop();
  return as_json(Json::object());
}

}  // namespace exadevs::detail::edit
