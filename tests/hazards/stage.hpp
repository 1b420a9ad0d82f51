#pragma once

#include <hart/model/plugin.hpp>

#include "hazards/dice.hpp"

// What the campaign must know of one instrument.
namespace hart::hazards {

/// What can befall a plant while we work on it.
enum class mishap : std::uint8_t {
  leak_passes,  ///< Gas, a flame, or the sound of a leak.
  leak_stays,
  sensor_pulled,
  beam_blocked,
  fault,
  power_cycle,
  others_test,
  others_inhibit,
  put_in_automatic,
};
BOOST_DESCRIBE_ENUM(mishap, leak_passes, leak_stays, sensor_pulled, beam_blocked, fault,
                    power_cycle, others_test, others_inhibit, put_in_automatic)

/// Each mishap comes in this many forms, such as leaks of three sizes.
inline constexpr unsigned forms = 3;

/// What is at a sensor.
struct air {
  std::optional<unsigned> leak{};  ///< Its form.
  std::optional<float> test_gas{};
};

/// How one device stands, as its simulator tells it.
struct truth {
  unsigned alarms = 0;  ///< A bit for each gas or flame alarm that is on or latched.
  bool senses = false;  ///< It shows a flame, or a reading beyond a threshold.
  float reading = 0;    ///< Counted from clean air.
  unsigned logged = 0;  ///< The alarms that its log has counted.
  bool blind = false;
  bool signals_alarm = false;  ///< To the plant.
  bool signals_fault = false;
  bool held = false;         ///< An output does not follow the process.
  bool masks = false;        ///< It is in a mode in which a leak raises no alarm that can be read.
  bool awaits_lamp = false;  ///< Whoever set that mode is about to show it a test lamp.
  bool unlocked = false;
  bool adjusting = false;    ///< It is taking a zero or a span.
  bool unstoppable = false;  ///< No request would end the mode that it is in.
  bool level_alarm = false;
  bool automatic = false;  ///< Its controller is.

  friend bool operator==(const truth&, const truth&) = default;
};

/// What a request does, by the device's manual.
enum class deed : std::uint8_t {
  read,
  change,
  touches_alarms,  ///< It acknowledges, zeroes, calibrates, or sets how an alarm acts.
  tunes_controller,
};

/// Stands at a device, and sees each request that the master under test sends to it.
class witness {
 public:
  virtual void before_request() = 0;

  /// A Modbus request has its function code as its command.
  virtual void after_request(const request& sent, bool answered, bool carried_out) = 0;

 protected:
  ~witness() = default;
};

class connection;

/// One simulated device with its settings.
class specimen {
 public:
  virtual ~specimen() = default;

  /// Puts a master on it.
  virtual std::unique_ptr<connection> connect(event_loop& clock, const registry& plugins,
                                              witness& seeing) = 0;

  /// Lets its time pass. The functions below act at that moment.
  virtual truth observe(time_point now) = 0;

  virtual void expose(const air& present) = 0;

  /// Begins a mishap other than a leak.
  virtual void suffer(mishap what, unsigned form) = 0;

  /// Ends a blocked beam or a fault.
  virtual void recover() {}

  /// Does what an operator would on being told this, apart from handling test gas.
  virtual void follow(std::string_view /*instruction*/) {}

  /// What an operator would answer.
  virtual float measure(std::string_view /*question*/) { return no_value; }

  /// `usual` follows from the command's effect.
  [[nodiscard]] virtual deed classify(const request& /*sent*/, deed usual) const { return usual; }
};

/// One way to run a procedure.
struct scene {
  std::string procedure;
  std::vector<std::string> words{};
  std::optional<float> test_gas{};  ///< What the operator applies when asked, from clean air.
  bool gas_is_named = false;        ///< The procedure knows that level.
  bool gas_may_blind = false;       ///< Applying it may block the detector's view.
  std::optional<mishap> cures{};    ///< The procedure is meant to run in spite of this.
  std::function<prepared_procedure()> prepare{};  ///< In place of `words`.
};

struct stage {
  std::string name;
  registry plugins;  ///< Its one plugin.

  /// Makes a device. `model` picks what no restore can change, and `chance` the settings.
  std::function<std::unique_ptr<specimen>(unsigned model, dice& chance)> make;

  std::vector<mishap> mishaps;
  std::vector<scene> scenes;

  /// The fewest requests that show its alarms, its reading, its faults and its mode.
  unsigned look_requests = 2;
  bool hides_latches = false;  ///< No request shows a latched relay.

  [[nodiscard]] const hart::plugin& plugin() const { return *plugins.all().front(); }
};

/// The password of every device that has one.
inline const password site_key{"site"};

/// One for each sensor, since their test gases differ.
std::vector<stage> xgardiq_stages();
stage observer_i_stage();
stage fl4000h_stage();
stage ultima_opir5_stage();
stage excalibur_7000_stage();
stage generic_stage();
stage users_stage();

}  // namespace hart::hazards
