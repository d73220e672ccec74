#include <exadevs/cli/detail/edit/http.hpp>
#include <exadevs/cli/detail/edit/limits.hpp>
#include <exadevs/text/error.hpp>

#include <event2/buffer.h>
#include <event2/event.h>
#include <event2/http.h>
#include <event2/keyvalq_struct.h>
#include <fmt/core.h>
#include <netinet/in.h>

#include <csignal>
#include <system_error>

namespace exadevs::detail::edit::http {
namespace {

Fields fields_of(const evkeyvalq& pairs) {
  Fields fields;
  for (const evkeyval* pair = pairs.tqh_first; pair != nullptr; pair = pair->next.tqe_next) {
    std::string name = pair->key;
    for (char& c : name) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
    const auto [field, is_new] = fields.emplace(name, pair->value);
    if (!is_new) field->second.append(", ").append(pair->value);
  }
  return fields;
}

Request copy_of(evhttp_request* request) {
  const evhttp_uri* uri = evhttp_request_get_evhttp_uri(request);
  const auto or_empty = [](const char* text) { return text != nullptr ? text : ""; };
  evkeyvalq query{};
  evhttp_parse_query_str(or_empty(evhttp_uri_get_query(uri)), &query);
  evbuffer* body = evhttp_request_get_input_buffer(request);
  Request copy{evhttp_request_get_command(request) == EVHTTP_REQ_POST,
               or_empty(evhttp_uri_get_path(uri)), fields_of(query),
               fields_of(*evhttp_request_get_input_headers(request)),
               std::string(evbuffer_get_length(body), '\0')};
  evbuffer_remove(body, copy.body.data(), copy.body.size());
  evhttp_clear_headers(&query);
  return copy;
}

}  // namespace

Listener::Listener(std::uint16_t port, Handler handler)
    : handler_(std::move(handler)),
      events_(event_base_new(), event_base_free),
      http_(events_ ? evhttp_new(events_.get()) : nullptr, evhttp_free) {
  if (!http_) throw std::runtime_error("cannot start libevent");
  // A browser may hang up. Unlike SIG_IGN, a handler does not pass to the programs started here.
  std::signal(SIGPIPE, [](int) {});
  evhttp_set_allowed_methods(http_.get(), EVHTTP_REQ_GET | EVHTTP_REQ_POST);
  evhttp_set_max_headers_size(http_.get(), limits::header_bytes);
  evhttp_set_max_body_size(http_.get(), limits::request_bytes);
  // So that the sender of too large a body gets to read the refusal.
  evhttp_set_flags(http_.get(), EVHTTP_SERVER_LINGERING_CLOSE);
  evhttp_set_timeout(http_.get(), 6 * limits::seconds);
  evhttp_set_gencb(http_.get(), accept, this);

  evhttp_bound_socket* bound = evhttp_bind_socket_with_handle(http_.get(), "127.0.0.1", port);
  sockaddr_in address{};
  socklen_t size = sizeof address;
  if (bound == nullptr || getsockname(evhttp_bound_socket_get_fd(bound),
                                      reinterpret_cast<sockaddr*>(&address), &size) != 0) {
    throw InputError(fmt::format("cannot listen on 127.0.0.1:{}: {}. Choose another --port.", port,
                                 std::system_category().message(errno)));
  }
  port_ = ntohs(address.sin_port);
}

void Listener::accept(evhttp_request* request, void* listener) noexcept {
  auto& self = *static_cast<Listener*>(listener);
  try {
    self.pending_.push_back(
        {request, std::async(std::launch::async, self.handler_, copy_of(request))});
  } catch (const std::exception&) {
    evhttp_send_error(request, HTTP_SERVUNAVAIL, nullptr);
  }
}

void Listener::reply_to_finished() {
  pending_.remove_if([](Pending& pending) {
    if (pending.response.wait_for(std::chrono::seconds(0)) != std::future_status::ready)
      return false;
    const Response response = pending.response.get();
    evkeyvalq* headers = evhttp_request_get_output_headers(pending.request);
    for (const auto& [name, value] : response.headers)
      evhttp_add_header(headers, name.c_str(), value.c_str());
    evbuffer_add(evhttp_request_get_output_buffer(pending.request), response.body.data(),
                 response.body.size());
    evhttp_send_reply(pending.request, response.status, nullptr, nullptr);
    return true;
  });
}

void Listener::serve(const std::function<bool()>& should_end) {
  // Only this thread touches libevent, so it wakes to look at the others.
  const std::unique_ptr<event, void (*)(event*)> alarm(
      evtimer_new(
          events_.get(), [](evutil_socket_t, short, void*) {}, nullptr),
      event_free);
  while (!should_end() || !pending_.empty()) {
    const timeval pause{0, pending_.empty() ? 200'000 : 2'000};
    evtimer_add(alarm.get(), &pause);
    event_base_loop(events_.get(), EVLOOP_ONCE);
    reply_to_finished();
  }
}

}  // namespace exadevs::detail::edit::http
