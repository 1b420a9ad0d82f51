#include "cli/monitor/outbox.hpp"
#include "cli/monitor/output.hpp"
#include "cli/terminal.hpp"
#include "transport/sockets.hpp"

#include <mosquitto.h>
#include <unistd.h>

#include <condition_variable>
#include <thread>

namespace hart::cli {
namespace {

constexpr std::size_t most_waiting_events = 10000;
constexpr int most_unacknowledged = 20;
constexpr int keep_alive_seconds = 15;
constexpr int at_least_once = 1;

// One level of a topic, in which no character means anything to a broker.
std::string topic_level(std::string_view name) {
  std::string level;
  for (const char each : name) {
    const auto byte = static_cast<unsigned char>(each);
    const bool plain =
        byte < 0x80 && (std::isalnum(byte) != 0 || each == '-' || each == '_' || each == '.');
    level += plain ? std::string(1, each) : fmt::format("%{:02X}", byte);
  }
  return level;
}

struct broker_url {
  explicit broker_url(std::string_view url) : secure{url.starts_with("mqtts://")} {
    const auto refusal = [](std::string_view cause) {
      return error{
          errc::invalid_value,
          fmt::format("--mqtt takes mqtt://[USER@]HOST[:PORT][/PREFIX], or mqtts://: {}", cause)};
    };
    if (!secure && !url.starts_with("mqtt://")) throw refusal("the scheme is missing");
    url.remove_prefix(url.find("//") + 2);
    if (const auto at = url.rfind('@'); at != std::string_view::npos) {
      user = url.substr(0, at);
      if (user.find(':') != std::string::npos)
        throw refusal("the password goes in HART_MQTT_PASSWORD");
      url.remove_prefix(at + 1);
    }
    const auto slash = std::min(url.find('/'), url.size());
    place = detail::parse_endpoint(url.substr(0, slash), secure ? 8883 : 1883);
    prefix = url.substr(std::min(slash + 1, url.size()));
    if (prefix.ends_with('/')) prefix.pop_back();
    if (prefix != printable(prefix) || prefix.find_first_of("#+$") != std::string::npos)
      throw refusal("the prefix cannot hold #, +, $ or a control character");
    std::array<char, 256> host{};
    gethostname(host.data(), host.size() - 1);
    if (prefix.empty()) prefix = "hart/" + topic_level(host.data());
  }

  bool secure;
  std::string user;
  detail::endpoint place;
  std::string prefix;
};

// libmosquitto can block, so it has a thread of its own, which shares only the outbox.
class mqtt_output final : public monitor_output {
 public:
  explicit mqtt_output(const std::string& url) : url_{url} {
    mosquitto_lib_init();
    // With the same id, a broker ends the old session at once, and not later with its will.
    client_.reset(mosquitto_new(("hartctl-" + topic_level(url_.prefix)).c_str(), true, this));
    if (!client_) throw std::bad_alloc{};
    const std::string will = status_payload(false);
    mosquitto_will_set(client_.get(), status_topic().c_str(), static_cast<int>(will.size()),
                       will.data(), at_least_once, true);
    if (!url_.user.empty())
      mosquitto_username_pw_set(client_.get(), url_.user.c_str(),
                                std::getenv("HART_MQTT_PASSWORD"));
    if (url_.secure) {
      mosquitto_int_option(client_.get(), MOSQ_OPT_TLS_USE_OS_CERTS, 1);
      // libmosquitto 2.0 refuses to connect a second time unless it is given a path as well.
      mosquitto_tls_set(client_.get(), nullptr, "/etc/ssl/certs", nullptr, nullptr, nullptr);
    }
    mosquitto_connect_callback_set(client_.get(), [](mosquitto*, void* self, int code) {
      static_cast<mqtt_output*>(self)->on_answer(code);
    });
    mosquitto_publish_callback_set(client_.get(), [](mosquitto*, void* self, int /*id*/) {
      --static_cast<mqtt_output*>(self)->unacknowledged_;
    });
    thread_ = std::jthread{[this](const std::stop_token& stop) { run(stop); }};
  }

  ~mqtt_output() override {
    thread_.request_stop();
    thread_.join();
    if (const auto lost = outbox_.dropped_events() + outbox_.waiting_events(); lost != 0) {
      report("hartctl: " + std::to_string(lost) + " events did not reach the MQTT broker");
    }
  }

  void add(const plant::origin& source, const plant::sample& taken) override {
    const std::scoped_lock lock{mutex_};
    outbox_.set_state(topic_of(source, "state"), json_line(source, taken));
  }

  void add(const plant::origin& source, const plant::change& noticed) override {
    const std::scoped_lock lock{mutex_};
    outbox_.add_event(topic_of(source, "event"), json_line(source, noticed));
    if (outbox_.dropped_events() != 0) outbox_.set_state(status_topic(), status_payload(true));
  }

 private:
  [[nodiscard]] std::string topic_of(const plant::origin& source, std::string_view last) const {
    return fmt::format("{}/{}/{}/{}", url_.prefix, topic_level(source.loop),
                       topic_level(source.target), last);
  }
  [[nodiscard]] std::string status_topic() const { return url_.prefix + "/status"; }
  [[nodiscard]] std::string status_payload(bool online) const {
    return fmt::format(R"({{"online":{},"since":"{}","dropped_events":{}}})", online, since_,
                       online ? std::to_string(outbox_.dropped_events()) : "null");
  }

  void tell(std::string state) {
    if (state != told_)
      report(fmt::format("hartctl: MQTT broker {}: {}", to_string(url_.place), state));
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

  broker_url url_;
  std::string since_ = utc_text();
  std::mutex mutex_;
  outbox outbox_{most_waiting_events};
  std::unique_ptr<mosquitto, decltype(&mosquitto_destroy)> client_{nullptr, mosquitto_destroy};
  bool connected_ = false;
  int unacknowledged_ = 0;
  std::string refusal_;
  std::string told_;
  std::jthread thread_;
};

}  // namespace

std::unique_ptr<monitor_output> make_mqtt_output(const std::string& url) {
  return std::make_unique<mqtt_output>(url);
}

}  // namespace hart::cli
