#pragma once

#include "modbus/engine.hpp"

namespace hart::modbus::detail {

/// The bus that a link string names. Errors: throws `errc::invalid_link`.
bus make_bus(scheduler& clock, std::string_view link, const master_options& options);

/// A master on that bus, which is not yet open. Errors: as `make_bus`.
std::shared_ptr<engine> make_engine(std::shared_ptr<scheduler> clock, std::string_view link,
                                    master_options options);

}  // namespace hart::modbus::detail
