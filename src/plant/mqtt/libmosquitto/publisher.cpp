#include <hart/plant/lines.hpp>
#include <hart/plant/mqtt.hpp>

#include "model/text/utc.hpp"
#include "plant/mqtt/broker_url.hpp"
#include "plant/mqtt/outbox.hpp"

#include <mosquitto.h>

#include <condition_variable>
#include <thread>

namespace hart::plant {
namespace {

constexpr std::size_t most_waiting_events = 10000;
constexpr int most_unacknowledged = 20;
constexpr int keep_alive_seconds = 15;
constexpr int at_least_once = 1;

}  // namespace

// libmosquitto can block, so it has a thread of its own, which shares only the outbox.
class mqtt_publisher::client {
 public:
  client(std::string_view url, mqtt_options options) : url_{url}, options_{std::move(options)} {
    mosquitto_lib_init();
    // With the same id, a broker ends the old session at once, and not later with its will.
    client_.reset(
        mosquitto_new(("hartctl-" + detail::topic_level(url_.prefix)).c_str(), true, this));
    if (!client_) throw std::bad_alloc{};
    const std::string will = status_payload(false);
    mosquitto_will_set(client_.get(), status_topic().c_str(), static_cast<int>(will.size()),
                       will.data(), at_least_once, true);
    if (!url_.user.empty())
      mosquitto_username_pw_set(
          client_.get(), url_.user.c_str(),
          options_.password ? options_.password->c_str() : std::getenv("HART_MQTT_PASSWORD"));
    if (url_.secure) {
      mosquitto_int_option(client_.get(), MOSQ_OPT_TLS_USE_OS_CERTS, 1);
      // libmosquitto 2.0 refuses to connect a second time unless it is given a path as well.
      mosquitto_tls_set(client_.get(), nullptr, "/etc/ssl/certs", nullptr, nullptr, nullptr);
    }
    mosquitto_connect_callback_set(client_.get(), [](mosquitto*, void* self, int code) {
      static_cast<client*>(self)->on_answer(code);
    });
    mosquitto_publish_callback_set(client_.get(), [](mosquitto*, void* self, int /*id*/) {
      --static_cast<client*>(self)->unacknowledged_;
    });
    thread_ = std::jthread{[this](const std::stop_token& stop) { run(stop); }};
  }

  client(const client&) = delete;
  client& operator=(const client&) = delete;

  ~client() {
    thread_.request_stop();
    thread_.join();
    if (const auto lost = outbox_.dropped_events() + outbox_.waiting_events(); lost != 0) {
      notice(std::to_string(lost) + " events did not reach the MQTT broker");
    }
  }

  void add(const origin& source, const sample& taken) {
    const std::scoped_lock lock{mutex_};
    outbox_.set_state(topic_of(source, "state"),
                      to_json_line(source, taken, std::chrono::system_clock::now()));
  }

  void add(const origin& source, const change& noticed) {
    const std::scoped_lock lock{mutex_};
    outbox_.add_event(topic_of(source, "event"),
                      to_json_line(source, noticed, std::chrono::system_clock::now()));
    if (outbox_.dropped_events() != 0) outbox_.set_state(status_topic(), status_payload(true));
  }

 private:
  [[nodiscard]] std::string topic_of(const origin& source, std::string_view last) const {
    return fmt::format("{}/{}/{}/{}", url_.prefix, detail::topic_level(source.loop),
                       detail::topic_level(source.target), last);
  }
  [[nodiscard]] std::string status_topic() const { return url_.prefix + "/status"; }
  [[nodiscard]] std::string status_payload(bool online) const {
    return fmt::format(R"({{"online":{},"since":"{}","dropped_events":{}}})", online, since_,
                       online ? std::to_string(outbox_.dropped_events()) : "null");
  }

  void notice(std::string_view words) const {
    if (options_.on_notice) options_.on_notice(words);
  }

  void tell(std::string state) {
    if (state != told_) notice(fmt::format("MQTT broker {}: {}", to_string(url_.place), state));
    told_ = std::move(state);
  }

  void on_answer(int code) {
    connected_ = code == 0;
    refusal_ = connected_ ? "" : mosquitto_connack_string(code);
    if (!connected_) return;
    tell("connected");
    const std::scoped_lock lock{mutex_};
    outbox_.repeat_states();
    outbox_.set_state(status_topic(), status_payload(true));
  }

  void publish_waiting() {
    while (connected_ && unacknowledged_ < most_unacknowledged) {
      std::unique_lock lock{mutex_};
      const auto next = outbox_.take();
      lock.unlock();
      if (!next) return;
      // Unless it is refused outright, the library keeps it until it is acknowledged.
      const int code = mosquitto_publish(client_.get(), nullptr, next->topic.c_str(),
                                         static_cast<int>(next->payload.size()),
                                         next->payload.data(), at_least_once, next->retained);
      unacknowledged_ += code == MOSQ_ERR_INVAL ? 0 : 1;
    }
  }

  int serve() {
    publish_waiting();
    return mosquitto_loop(client_.get(), 20, 1);
  }

  void run(const std::stop_token& stop) {
    while (!stop.stop_requested()) {
      // With TLS, the form that does not block spins on a refused connection.
      const auto connect = url_.secure ? mosquitto_connect : mosquitto_connect_async;
      int code =
          connect(client_.get(), url_.place.host.c_str(), url_.place.port, keep_alive_seconds);
      while (code == MOSQ_ERR_SUCCESS && !stop.stop_requested()) code = serve();
      if (code == MOSQ_ERR_SUCCESS) break;
      connected_ = false;
      tell(fmt::format("away, and polling goes on: {}",
                       refusal_.empty() ? mosquitto_strerror(code) : std::exchange(refusal_, {})));
      std::unique_lock lock{mutex_};
      std::condition_variable_any{}.wait_for(lock, stop, std::chrono::seconds{1},
                                             [] { return false; });
    }
    // The connection is then dropped without a goodbye, so that the broker publishes the will.
    const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds{2};
    do {
      publish_waiting();
    } while (connected_ && unacknowledged_ > 0 && std::chrono::steady_clock::now() < deadline &&
             serve() == MOSQ_ERR_SUCCESS);
  }

  detail::broker_url url_;
  mqtt_options options_;
  std::string since_ = hart::detail::utc_text();
  std::mutex mutex_;
  detail::outbox outbox_{most_waiting_events};
  std::unique_ptr<mosquitto, decltype(&mosquitto_destroy)> client_{nullptr, mosquitto_destroy};
  bool connected_ = false;
  int unacknowledged_ = 0;
  std::string refusal_;
  std::string told_;
  std::jthread thread_;
};

mqtt_publisher::mqtt_publisher(std::string_view url, mqtt_options options)
    : client_{std::make_unique<client>(url, std::move(options))} {}

mqtt_publisher::~mqtt_publisher() = default;

void mqtt_publisher::publish(const origin& source, const sample& taken) {
  client_->add(source, taken);
}

void mqtt_publisher::publish(const origin& source, const change& noticed) {
  client_->add(source, noticed);
}

}  // namespace hart::plant
