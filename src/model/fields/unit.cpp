#include <hart/model/unit.hpp>

#include <cmath>

namespace hart {

std::span<const detail::enum_name> enum_names(unit /*code*/) noexcept {
  static constexpr auto symbols = std::to_array<detail::enum_name>({
      {1, "inH2O"},        {2, "inHg"},        {3, "ftH2O"},        {4, "mmH2O"},
      {5, "mmHg"},         {6, "psi"},         {7, "bar"},          {8, "mbar"},
      {9, "g/cm2"},        {10, "kg/cm2"},     {11, "Pa"},          {12, "kPa"},
      {13, "Torr"},        {14, "atm"},        {15, "ft3/min"},     {16, "gal/min"},
      {17, "L/min"},       {18, "impgal/min"}, {19, "m3/h"},        {20, "ft/s"},
      {21, "m/s"},         {22, "gal/s"},      {23, "Mgal/d"},      {24, "L/s"},
      {25, "ML/d"},        {26, "ft3/s"},      {27, "ft3/d"},       {28, "m3/s"},
      {29, "m3/d"},        {30, "impgal/h"},   {31, "impgal/d"},    {32, "degC"},
      {33, "degF"},        {34, "degR"},       {35, "K"},           {36, "mV"},
      {37, "ohm"},         {38, "Hz"},         {39, "mA"},          {40, "gal"},
      {41, "L"},           {42, "impgal"},     {43, "m3"},          {44, "ft"},
      {45, "m"},           {46, "bbl"},        {47, "in"},          {48, "cm"},
      {49, "mm"},          {50, "min"},        {51, "s"},           {52, "h"},
      {53, "d"},           {54, "cSt"},        {55, "cP"},          {56, "uS"},
      {57, "%"},           {58, "V"},          {59, "pH"},          {60, "g"},
      {61, "kg"},          {62, "t"},          {63, "lb"},          {64, "ston"},
      {65, "lton"},        {66, "mS/cm"},      {67, "uS/cm"},       {68, "N"},
      {69, "J"},           {70, "g/s"},        {71, "g/min"},       {72, "g/h"},
      {73, "kg/s"},        {74, "kg/min"},     {75, "kg/h"},        {76, "kg/d"},
      {77, "t/min"},       {78, "t/h"},        {79, "t/d"},         {80, "lb/s"},
      {81, "lb/min"},      {82, "lb/h"},       {83, "lb/d"},        {84, "ston/min"},
      {85, "ston/h"},      {86, "ston/d"},     {87, "lton/h"},      {88, "lton/d"},
      {89, "Dth"},         {90, "SG"},         {91, "g/cm3"},       {92, "kg/m3"},
      {93, "lb/gal"},      {94, "lb/ft3"},     {95, "g/mL"},        {96, "kg/L"},
      {97, "g/L"},         {98, "lb/in3"},     {99, "ston/yd3"},    {100, "degTw"},
      {101, "degBx"},      {102, "degBe(h)"},  {103, "degBe(l)"},   {104, "degAPI"},
      {105, "%sol/wt"},    {106, "%sol/vol"},  {107, "degBalling"}, {108, "proof/vol"},
      {109, "proof/mass"}, {110, "bu"},        {111, "yd3"},        {112, "ft3"},
      {113, "in3"},        {114, "in/s"},      {115, "in/min"},     {116, "ft/min"},
      {117, "deg/s"},      {118, "rev/s"},     {119, "rpm"},        {120, "m/h"},
      {121, "Nm3/h"},      {122, "NL/h"},      {123, "scf/min"},    {124, "bbl(liq)"},
      {125, "oz"},         {126, "ft.lbf"},    {127, "kW"},         {128, "kWh"},
      {129, "hp"},         {130, "ft3/h"},     {131, "m3/min"},     {132, "bbl/s"},
      {133, "bbl/min"},    {134, "bbl/h"},     {135, "bbl/d"},      {136, "gal/h"},
      {137, "impgal/s"},   {138, "L/h"},       {139, "ppm"},        {140, "Mcal/h"},
      {141, "MJ/h"},       {142, "Btu/h"},     {143, "deg"},        {144, "rad"},
      {145, "inH2O(60F)"}, {146, "ug/L"},      {147, "ug/m3"},      {148, "%cons"},
      {149, "%vol"},       {150, "%steam"},    {151, "ft-in-16"},   {152, "ft3/lb"},
      {153, "pF"},         {154, "mL/L"},      {155, "uL/L"},       {156, "dB"},
      {160, "%Plato"},     {161, "%LEL"},      {162, "Mcal"},       {163, "kohm"},
      {164, "MJ"},         {165, "Btu"},       {166, "Nm3"},        {167, "NL"},
      {168, "scf"},        {169, "ppb"},       {235, "gal/d"},      {236, "hL"},
      {237, "MPa"},        {238, "inH2O(4C)"}, {239, "mmH2O(4C)"},  {250, "not_used"},
      {251, "none"},       {252, "unknown"},   {253, "special"},
  });
  return symbols;
}

std::string symbol_of(unit code) {
  if (code == unit::none || code == unit::not_used) return {};
  const auto number = static_cast<std::int64_t>(code);
  for (const detail::enum_name& entry : enum_names(code)) {
    if (entry.code == number) return std::string{entry.name};
  }
  return fmt::format("(unit {})", number);
}

value with_symbol(const quantity& measured) {
  return std::isnan(measured.value) ? value{} : value{measured.value, symbol_of(measured.unit)};
}

}  // namespace hart
