hart_sources_in(sources .)
add_library(campaign_parts OBJECT ${sources})
target_include_directories(campaign_parts PRIVATE .. ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(campaign_parts PUBLIC hart::sim)
hart_set_build_options(campaign_parts)

add_executable(campaign)
target_link_libraries(campaign PRIVATE campaign_parts)

if(HART_BUILD_TESTS)
  add_test(NAME campaign.hart COMMAND campaign hart 1500)
  add_test(NAME campaign.modbus COMMAND campaign modbus 5000)
  return()
endif()

add_custom_target(long_campaign COMMAND campaign hart 1100000 COMMAND campaign modbus 1100000
                  USES_TERMINAL)

function(add_link_mutant name protocol library file right wrong offence)
  hart_add_mutant(${name} ${file} "${right}" "${wrong}"
                  LIBRARY ${library} PARTS campaign_parts WITHIN long_campaign
                  ARGUMENTS ${protocol} 5000 OFFENCE "${offence}")
endfunction()

add_link_mutant(hart_any_address hart hart_core link/transaction.cpp
                "return asked == answering" "return true" "wrong value")
add_link_mutant(hart_resent_action hart hart_core link/transaction.cpp
                "tries_ <= retries_ && !outcome_is_unknown()" "tries_ <= retries_" "action run twice")
add_link_mutant(modbus_any_unit modbus hart_modbus modbus/functions.cpp
                "if (heard.unit != asked.unit)" "if (false)" "wrong value")
add_link_mutant(modbus_resent_action modbus hart_modbus modbus/rtu_link.cpp
                "if (effect_ == effect::action || tries_" "if (tries_" "action run twice")
