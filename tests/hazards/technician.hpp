#pragma once

#include <hart/model/attendant.hpp>

#include "hazards/stage.hpp"

namespace hart::hazards {

/// What a technician can do at the detector.
class workplace {
 public:
  virtual void on_told(std::string_view words) = 0;
  virtual void on_gas_asked_for() = 0;
  virtual void set_test_gas(bool applied) = 0;
  virtual float measure(std::string_view question) = 0;

 protected:
  ~workplace() = default;
};

/// Someone who does as told, a few seconds later. In an unattended job the same person follows the
/// announcements, but cannot answer.
class technician final : public attendant {
 public:
  technician(scheduler& clock, workplace& site, bool attends, duration pace);

  [[nodiscard]] bool present() const override { return attends_; }
  void report(const progress& step) noexcept override;
  task<> perform(std::string instruction) override;
  task<float> measure(std::string question, std::string unit) override;

 private:
  void hear(std::string_view words);
  void turn_gas(bool on);

  scheduler& clock_;
  workplace& site_;
  bool attends_;
  duration pace_;
  bool wants_gas_ = false;
  std::unique_ptr<timer> valve_;
};

}  // namespace hart::hazards
