#include <hart/devices.hpp>
#include <hart/devices/excalibur_7000.hpp>
#include <hart/model/virtual_clock.hpp>
#include <hart/plant/plant_file.hpp>
#include <hart/plant/restore.hpp>
#include <hart/sim/links.hpp>
#include <hart/sim/modbus_bus.hpp>

#include "analysis/sound/signal_source.hpp"
#include "fuzz/memory_file.hpp"
#include "model/text/text_file.hpp"

namespace hart::fuzz {
namespace {

void fuzz_csv(byte_view input) {
  choices given{input};
  if (given.byte() % 2 == 0) {
    const std::string plain =
        detail::to_plain_text(as_text(given.rest()), detail::code_page::assume_1252);
    const std::string written = to_csv(excalibur_7000::parse_strapping_csv(plain));
    require(to_csv(excalibur_7000::parse_strapping_csv(written)) == written, "a table reads back");
    return;
  }
  const memory_file file{given.rest()};
  const auto trace = analysis::open_scope_trace(file.path());
  for (std::vector<std::vector<float>> block; trace->read(block);) {
    require(block.size() == trace->channels, "each channel gets samples");
  }
}

std::vector<bytes> csv_seeds() {
  return {bytes{0} + as_bytes("index,value\r\n0,0\r\n1,\"12.5\"\r\n2,1e3\r\n"),
          bytes{0} + as_bytes("sep=;\n0;0,5\n1;1.234,5\n"),
          bytes{1} + as_bytes("Time (ms),CH1 (mV)\n0,1\n0.1,-2.5\n0.2,+3\n"),
          bytes{1} + as_bytes("X,CH1,Start,Increment\nSequence,Volt,0,1e-5\n0,0.1\n1,0.2\n")};
}

void fuzz_backups(byte_view input) {
  const plant::backup saved =
      plant::parse_backup(detail::to_plain_text(as_text(input)), all_plugins());
  const std::string written = to_json(saved);
  try {
    const plant::backup again = plant::parse_backup(written, all_plugins());
    require(to_json(again) == written, "a backup reads back");
    require(plant::compare(saved, again).differences.empty(), "a backup equals itself");
  } catch (const error& failure) {
    require(false, failure.what());
  }
  std::ignore = plant::plan_restore(saved, saved);
}

std::vector<bytes> backup_seeds() {
  virtual_clock clock;
  const auto backup_of = [](const device& instrument) {
    return as_bytes(
        to_json(instrument.run([](session& open) { return plant::take_backup(open); })));
  };
  modbus::client bus{clock, "sim:ultima-opir-5", sim::modbus_options()};
  std::vector<bytes> seeds{backup_of(bus.identify())};
  client loop{clock, "sim:generic,observer-i,xgardiq,fl4000h,excalibur-7000", sim::options()};
  for (unsigned address = 0; address < 5; ++address) {
    seeds.push_back(backup_of(loop.identify(polling_address{address})));
  }
  return seeds;
}

void fuzz_plant_files(byte_view input) {
  for (const auto& loop : plant::parse_plant(detail::to_plain_text(as_text(input))).loops) {
    require(loop.interval >= duration{}, "no interval is negative");
  }
}

std::vector<bytes> plant_file_seeds() {
  return {as_bytes("version = 1\n[[loop]]\nname = \"a\"\nlink = \"sim:generic\"\ninterval = 1.5\n"
                   "[[loop.device]]\naddress = 0\ndevice = \"generic\"\n[[loop.device]]\n"
                   "tag = 'PT-101'\n[[loop.device]]\nuid = \"3E0105F04D\"\n"),
          as_bytes("version = 1\nloop = [{link = \"sim:generic\", interval = 2}] # inline\n")};
}

}  // namespace

target csv_target() { return {"csv", fuzz_csv, csv_seeds}; }
target backups_target() { return {"backups", fuzz_backups, backup_seeds}; }
target plant_files_target() { return {"plant_files", fuzz_plant_files, plant_file_seeds}; }

}  // namespace hart::fuzz
