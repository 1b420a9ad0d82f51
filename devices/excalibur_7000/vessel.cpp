#include <hart/commands/response_codes.hpp>
#include <hart/model/guard.hpp>

#include "excalibur_7000/parts.hpp"

namespace hart::excalibur_7000 {
namespace {

void describe_dimensions(fields& field, write_vessel_dimensions& vessel) {
  detail::excalibur::describe_length_unit(field, vessel.unit);
  field("radius", vessel.radius, {.min = 0});
  field("length", vessel.length, {.min = 0, .summary = "or height"});
  field("end_depth", vessel.end_depth, {.min = 0, .summary = "of a cone or an end cap"});
}

float millimetres_in(unit length) {
  switch (length) {
    case unit::feet:
      return 304.8F;
    case unit::metres:
      return 1000;
    case unit::inches:
      return 25.4F;
    case unit::centimetres:
      return 10;
    case unit::millimetres:
      return 1;
    default:
      return no_value;
  }
}

// The device may answer in the unit of its level.
bool holds_dimensions(const read_vessel::reply& held, const write_vessel_dimensions& wanted) {
  using detail::excalibur::reads_back_as;
  const float scale = millimetres_in(held.unit) / millimetres_in(wanted.unit);
  return reads_back_as(wanted.radius, held.radius * scale) &&
         reads_back_as(wanted.length, held.length * scale) &&
         reads_back_as(wanted.end_depth, held.end_depth * scale);
}

task<read_vessel::reply> resize_vessel(guard& watch, write_vessel_dimensions wanted) {
  watch.if_it_fails("Check the dimensions with `call read_vessel` before relying on the volume.");
  return set_vessel_dimensions(watch.device(), wanted);
}

}  // namespace

void write_vessel_dimensions::describe(fields& field) {
  constexpr std::size_t short_form = 13;
  if (const auto size = field.bytes_left()) {
    vessel = *size > short_form ? std::optional{vessel_type{}} : std::nullopt;
  }
  if (field.on_wire() && vessel) field("vessel", *vessel);
  describe_dimensions(field, *this);
  if (!field.on_wire()) field("vessel", vessel, {.summary = "only if the device answers code 5"});
}

task<read_vessel::reply> set_vessel_dimensions(session& device, write_vessel_dimensions wanted) {
  wanted.vessel.reset();
  encode(wanted);
  const auto before = co_await device.execute(read_vessel{});
  const auto first_try = co_await attempt(device.execute(wanted));
  if (first_try.error().response_code() == response_code::too_few_bytes) {
    wanted.vessel = before.vessel;
    co_await device.execute(wanted);
  } else {
    first_try.value();
  }
  const auto after = co_await device.execute(read_vessel{});
  const read_vessel::reply& held = after;
  if (held.vessel != before.vessel || !holds_dimensions(held, wanted)) {
    throw error{errc::procedure_failed,
                fmt::format("the device accepted the dimensions, but now holds {}, where it held "
                            "{}: set the vessel at the front panel",
                            held, before)};
  }
  co_return held;
}

void vessel_dimensions::describe(fields& field) { describe_dimensions(field, wanted); }

task<read_vessel::reply> vessel_dimensions::run(session& device, attendant& staff) const {
  return under_guard(device, staff, info, resize_vessel, wanted);
}

}  // namespace hart::excalibur_7000
