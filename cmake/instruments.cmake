# Defines hart::NAME from devices/NAME, which has an include/ of its own.
function(hart_add_device name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "DEPENDS")
  hart_add_library(${name} COLD FOLDERS ${name} DEPENDS ${arg_DEPENDS})
  hart_add_headers(${name} ${CMAKE_CURRENT_SOURCE_DIR}/${name}/include)
endfunction()

function(hart_add_headers name folder)
  target_include_directories(hart_${name} PUBLIC $<BUILD_INTERFACE:${folder}>)
  if(HART_INSTALL)
    install(DIRECTORY ${folder}/hart TYPE INCLUDE)
  endif()
endfunction()

# The same for an instrument, which defines hart::FOLDER::make_plugin(), and has a simulator in sim/.
#   NAME      its plugin's name
#   TYPE      its expanded HART device type; or else MODBUS
#   DETECTOR  it detects gas or flame, so that no procedure may run on it without its plugin
#   USES      further targets
function(hart_add_instrument folder)
  cmake_parse_arguments(PARSE_ARGV 1 arg "MODBUS;DETECTOR" "NAME;TYPE" "USES")
  if(arg_MODBUS)
    hart_add_device(${folder} DEPENDS hart::modbus ${arg_USES})
    string(APPEND modbus_instruments " X(${folder}, \"${arg_NAME}\")")
  else()
    hart_add_device(${folder} DEPENDS hart::hart ${arg_USES})
    string(TOLOWER ${arg_DETECTOR} detector)
    string(APPEND hart_instruments " X(${folder}, \"${arg_NAME}\", ${arg_TYPE}, ${detector})")
  endif()
  list(APPEND instrument_targets hart::${folder})
  return(PROPAGATE hart_instruments modbus_instruments instrument_targets)
endfunction()

# Defines hart::devices, and writes the list for the code that goes through it.
function(hart_list_instruments)
  # It is the lowest target that has both protocols, and so holds what joins them.
  hart_add_library(devices COLD FOLDERS . ${PROJECT_SOURCE_DIR}/src/links/either
                   DEPENDS hart::hart hart::modbus ${instrument_targets})
  hart_add_headers(devices ${CMAKE_CURRENT_SOURCE_DIR}/include)
  file(
    CONFIGURE
    OUTPUT ${PROJECT_BINARY_DIR}/generated/instrument_list.hpp
    CONTENT [[
// Generated from devices/CMakeLists.txt.
#pragma once
// X(folder, name, device type, whether it detects gas or flame)
#define HART_EACH_HART_INSTRUMENT(X)@hart_instruments@
// X(folder, name)
#define HART_EACH_MODBUS_INSTRUMENT(X)@modbus_instruments@
]]
    @ONLY)
endfunction()
