#pragma once

#include <cmath>

namespace hart::modem::detail {

/// A complex number. std::complex guards each product and magnitude against overflow, which costs
/// more here than the arithmetic.
struct phasor {
  double re = 0;
  double im = 0;

  static phasor at_angle(double radians) noexcept { return {std::cos(radians), std::sin(radians)}; }

  [[nodiscard]] double norm() const noexcept { return re * re + im * im; }
  [[nodiscard]] double length() const noexcept { return std::sqrt(norm()); }
  [[nodiscard]] phasor conjugate() const noexcept { return {re, -im}; }

  friend phasor operator+(phasor a, phasor b) noexcept { return {a.re + b.re, a.im + b.im}; }
  friend phasor operator-(phasor a, phasor b) noexcept { return {a.re - b.re, a.im - b.im}; }
  friend phasor operator*(phasor a, double scale) noexcept { return {a.re * scale, a.im * scale}; }
  friend phasor operator*(phasor a, phasor b) noexcept {
    return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
  }
};

}  // namespace hart::modem::detail
