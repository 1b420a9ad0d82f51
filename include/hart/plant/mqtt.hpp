#pragma once

#include <hart/plant/monitor.hpp>

// This header belongs to the target hart::mqtt.
namespace hart::plant {

/// What an `mqtt_publisher` needs besides its URL.
struct mqtt_options {
  /// For the URL's user; by default the environment's `HART_MQTT_PASSWORD`.
  std::optional<std::string> password{};
  /// Hears that the broker is connected or away, on the publisher's thread; and from the
  /// destructor, how many events were lost. It must not throw.
  std::function<void(std::string_view)> on_notice{};
};

/// Publishes what a monitor reports to an MQTT broker, from a thread of its own, so that no broker
/// holds up the polling. While the broker is away it keeps each device's latest sample, and up to
/// 10,000 changes.
class mqtt_publisher {
 public:
  /// Begins to connect to `mqtt://[USER@]HOST[:PORT][/PREFIX]` or `mqtts://`, and keeps trying.
  /// Errors: throws bad input for a malformed URL, and in a build without libmosquitto.
  explicit mqtt_publisher(std::string_view url, mqtt_options options = {});
  mqtt_publisher(const mqtt_publisher&) = delete;
  mqtt_publisher& operator=(const mqtt_publisher&) = delete;

  /// Gives a connected broker up to 2 s to take what is waiting.
  ~mqtt_publisher();

  /// Makes this the device's retained state. It never waits, and may be called from any thread.
  void publish(const origin& source, const sample& taken);

  /// The same for an event, which is not retained.
  void publish(const origin& source, const change& noticed);

 private:
  class client;

  std::unique_ptr<client> client_;
};

}  // namespace hart::plant
