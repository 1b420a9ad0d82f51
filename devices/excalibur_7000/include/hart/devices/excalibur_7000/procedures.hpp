#pragma once

#include <hart/devices/excalibur_7000/geometry.hpp>
#include <hart/model/procedure.hpp>

// Run these with `perform`. None switches anything on; one that stops half-way says in its error
// what it has changed.
namespace hart::excalibur_7000 {

/// Calibrates the level at two points, by commands 159 and 160. The attendant brings the vessel to
/// each level, and is asked for any that is not given. With nobody present both are needed, and
/// each is taken once the reading has come near it and steadied.
/// Errors: `errc::invalid_value`, with nothing changed, unless both lie within the maximum level
/// and at least 5 % of it apart.
struct level_trim {
  static constexpr procedure_info info{"level-trim", "Calibrates the level at two points",
                                       std::chrono::hours{4}, &model};
  std::optional<float> low{};   ///< In the level's present unit.
  std::optional<float> high{};  ///< Likewise.

  void describe(fields& field) {
    field("low", low, {.min = 0, .summary = "in the level's unit"});
    field("high", high, {.min = 0, .summary = "5 % of the maximum level above low, or more"});
    field.require(!low || !high || *high > *low, "high must be above low");
  }

  /// The levels that were used.
  struct outcome {
    hart::unit unit = unit::not_used;
    float low = no_value;
    float high = no_value;

    void describe(fields& field) {
      field("unit", unit);
      field("low", low);
      field("high", high);
    }
  };
  task<outcome> run(session& device, attendant& staff) const;

  /// Says that each trim moves the reading at once.
  [[nodiscard]] static std::string consequence();
};

/// Points of a strapping table. An index has one byte, so there are at most 256.
struct strapping_table {
  list<strapping_point, 256> points{};

  void describe(fields& field) { field("points", points, {.min_items = 1}); }
};

/// Reads the strapping table, up to the first index that the device refuses. Sends only reads.
struct read_strapping_table {
  static constexpr procedure_info info{"strapping-table",
                                       "Prints the strapping table as CSV, or loads it from a file",
                                       std::chrono::minutes{20}, &model, false};
  using outcome = strapping_table;
  static task<outcome> run(session& device, attendant& staff);
};

/// Writes points of the strapping table, and reads them back. The others keep their values.
/// Errors: `errc::invalid_value`, with nothing changed, if the indexes do not rise or the device
/// lacks one; `errc::procedure_failed` if a point reads back differently.
struct write_strapping_table {
  static constexpr procedure_info info{read_strapping_table::info.name,
                                       read_strapping_table::info.summary,
                                       read_strapping_table::info.time_limit, &model};
  strapping_table table{};

  void describe(fields& field);

  struct outcome {
    std::uint16_t written = 0;  ///< Points that were written and read back.
    std::uint16_t kept = 0;     ///< The device's other points.

    void describe(fields& field) {
      field("written", written);
      field("kept", kept);
    }
  };
  task<outcome> run(session& device, attendant& staff) const;

  /// Says that volume or flow moves with each point.
  [[nodiscard]] static std::string consequence();
};

/// The table under the header `index,value`, a line for each point.
std::string to_csv(const strapping_table& table);

/// The table in UTF-8 text with `\n` line ends: two columns, index and value, as a spreadsheet in
/// any locale saves them. The indexes may come in any order, but without a gap.
/// Errors: throws `errc::invalid_value`, naming the line; also for a number such as `1,234` if
/// nothing else in the text tells a decimal mark from a thousands mark.
strapping_table parse_strapping_csv(std::string_view csv);

/// Sets the vessel's dimensions, and returns what command 144 then reads. Command 146 is sent with
/// 13 bytes; if the device wants more, again with its present vessel type in front. The vessel
/// type is never changed, so `wanted.vessel` is ignored.
/// Errors: those of `session::execute`; `errc::procedure_failed` if the device holds other values.
struct vessel_dimensions {
  static constexpr procedure_info info{"vessel-dimensions",
                                       "Sets the vessel's dimensions, and reads them back",
                                       std::chrono::minutes{1}, &model};
  write_vessel_dimensions wanted{};

  void describe(fields& field);

  using outcome = read_vessel::reply;
  task<outcome> run(session& device, attendant& staff) const;

  /// Says that the volume moves at once.
  [[nodiscard]] static std::string consequence();
};

}  // namespace hart::excalibur_7000
