hart_add_library(model FOLDERS model/text model/fields model/tasks model/plugins model/guard
                 DEPENDS Boost::headers fmt::fmt)
# In a unity file, GCC 12 leaves out the destructors of the vectors that this file instantiates.
set_property(SOURCE model/text/value.cpp PROPERTY SKIP_UNITY_BUILD_INCLUSION ON)
hart_add_library(transport FOLDERS transport DEPENDS hart::model Threads::Threads)
hart_add_library(core FOLDERS frame link commands modem DEPENDS hart::model)
if(ALSA_FOUND)
  set(sound_system audio/alsa)
else()
  set(sound_system audio/no_alsa)
endif()
if(OpenSSL_FOUND)
  set(tls ip/openssl)
else()
  set(tls ip/no_openssl)
endif()
hart_add_library(hart FOLDERS master ip ${tls} audio ${sound_system} links/hart serve
                 DEPENDS hart::core hart::transport)
if(OpenSSL_FOUND)
  target_link_libraries(hart_hart PRIVATE OpenSSL::SSL)
endif()
if(ALSA_FOUND)
  target_link_libraries(hart_hart PRIVATE ALSA::ALSA)
endif()
hart_add_library(modbus FOLDERS modbus links/modbus DEPENDS hart::transport)

add_subdirectory(../devices ../devices)

file(GLOB simulators CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/devices/*/sim)
hart_add_library(sim COLD FOLDERS sim sim/modbus ${simulators} catalogue DEPENDS hart::devices)
hart_add_library(connection COLD FOLDERS connection DEPENDS hart::sim)

if(HART_BUILD_PLANT OR HART_BUILD_CLI)
  find_package(nlohmann_json 3.11 REQUIRED)
  find_path(HART_TOML_INCLUDE_DIR toml++/toml.h REQUIRED)
  hart_add_library(plant FOLDERS plant plant/monitor DEPENDS hart::devices)
  # Both are used as headers alone, so a consumer of the installed library needs neither.
  target_link_libraries(hart_plant PRIVATE $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
  target_include_directories(hart_plant SYSTEM PRIVATE ${HART_TOML_INCLUDE_DIR})
  add_subdirectory(plant/mqtt)
endif()

if(HART_BUILD_ANALYSIS OR HART_BUILD_CLI)
  add_subdirectory(analysis)
endif()

if(HART_BUILD_CLI)
  add_subdirectory(cli)
endif()
