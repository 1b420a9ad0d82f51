hart_sources_in(sources . stages)
add_library(hazard_parts OBJECT ${sources})
target_include_directories(hazard_parts PRIVATE .. ${PROJECT_SOURCE_DIR}/src
                                                ${PROJECT_SOURCE_DIR}/devices)
target_link_libraries(hazard_parts PUBLIC hart::sim hart::plant)
hart_set_build_options(hazard_parts)

add_executable(hazard_campaign)
target_link_libraries(hazard_campaign PRIVATE hazard_parts)

if(HART_BUILD_TESTS)
  add_test(NAME campaign.hazards COMMAND hazard_campaign short)
  return()
endif()

add_custom_target(long_hazard_campaign COMMAND hazard_campaign long 3 USES_TERMINAL)

function(add_guard_mutant name file right wrong violation)
  hart_add_mutant(${name} model/guard/${file} "${right}" "${wrong}"
                  LIBRARY hart_model PARTS hazard_parts WITHIN long_hazard_campaign
                  ARGUMENTS short 3 OFFENCE "${violation} in")
endfunction()

add_guard_mutant(guard_asleep_while_holding overseer.cpp
                 "if (!watcher_ && info_.affects_process)" "if (false)" outputs_held)
add_guard_mutant(guard_excusing_any_alarm alarm_judge.cpp
                 "if (!gas_) return false" "if (!gas_) return true" alarm_untold)
add_guard_mutant(guard_writing_unseen overseer.cpp
                 "state().is_detector && !eyes_.is_fresh()" "false" alarm_ended)
