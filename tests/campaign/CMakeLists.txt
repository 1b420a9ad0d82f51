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

# Builds the campaign with one rule broken, and requires it to report `offence`. The folder's own
# copy comes first on the link line, so the library's is left out.
function(hart_add_mutant name protocol file right wrong offence)
  set(original ${PROJECT_SOURCE_DIR}/src/${file})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${original})
  file(READ ${original} source)
  string(REPLACE "${right}" "${wrong}" mutated "${source}")
  if(mutated STREQUAL source)
    message(FATAL_ERROR "The mutant ${name} needs `${right}` in ${file}")
  endif()
  cmake_path(GET original PARENT_PATH folder)
  file(GLOB others ${folder}/*.cpp)
  list(REMOVE_ITEM others ${original})
  list(TRANSFORM others REPLACE "(.+)" "#include \"\\1\"\n")
  list(JOIN others "" includes)
  file(GENERATE OUTPUT ${name}.cpp CONTENT "${includes}${mutated}")

  add_executable(${name} EXCLUDE_FROM_ALL ${CMAKE_CURRENT_BINARY_DIR}/${name}.cpp)
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/src)
  target_compile_options(${name} PRIVATE -O0 -w)
  target_link_libraries(${name} PRIVATE campaign_parts)
  add_custom_target(catch_${name} COMMAND ${name} ${protocol} 5000 | grep "  ${offence}"
                    COMMENT "The campaign must catch ${name}" USES_TERMINAL VERBATIM)
  add_dependencies(long_campaign catch_${name})
endfunction()

hart_add_mutant(hart_any_address hart link/transaction.cpp
                "return asked == answering" "return true" "wrong value")
hart_add_mutant(hart_resent_action hart link/transaction.cpp
                "tries_ <= retries_ && !outcome_is_unknown()" "tries_ <= retries_" "action run twice")
hart_add_mutant(modbus_any_unit modbus modbus/functions.cpp
                "if (heard.unit != asked.unit)" "if (false)" "wrong value")
hart_add_mutant(modbus_resent_action modbus modbus/rtu_link.cpp
                "if (effect_ == effect::action || tries_" "if (tries_" "action run twice")
