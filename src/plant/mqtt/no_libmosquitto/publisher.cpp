#include <hart/plant/mqtt.hpp>

// No publisher can be made, so the other functions are never called.
namespace hart::plant {

class mqtt_publisher::client {};

// NOLINTNEXTLINE(performance-unnecessary-value-param): the real one keeps them.
mqtt_publisher::mqtt_publisher(std::string_view /*url*/, mqtt_options /*options*/) {
  throw error{errc::invalid_value,
              "this libhart was built without libmosquitto, which MQTT needs: install its "
              "development files (libmosquitto-dev), and build it again"};
}

mqtt_publisher::~mqtt_publisher() = default;
void mqtt_publisher::publish(const origin& /*source*/, const sample& /*taken*/) {}
void mqtt_publisher::publish(const origin& /*source*/, const change& /*noticed*/) {}

}  // namespace hart::plant
