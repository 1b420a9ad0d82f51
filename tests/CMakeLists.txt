find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(libmodbus REQUIRED IMPORTED_TARGET libmodbus)
include(GoogleTest)

# Defines the program NAME_tests from every source file in the folder NAME.
function(hart_add_tests name)
  hart_sources_in(sources ${name})
  cmake_path(GET name FILENAME name)
  add_executable(${name}_tests ${sources})
  target_include_directories(${name}_tests PRIVATE . ${PROJECT_SOURCE_DIR}/src
                                                   ${PROJECT_SOURCE_DIR}/devices
                                                   ${PROJECT_BINARY_DIR}/generated)
  target_link_libraries(${name}_tests PRIVATE GTest::gmock_main rapidcheck ${ARGN})
  target_compile_definitions(${name}_tests
                             PRIVATE HART_SHARED_DIR="${PROJECT_SOURCE_DIR}/../shared")
  hart_set_build_options(${name}_tests)
  gtest_discover_tests(
    ${name}_tests
    TEST_PREFIX ${name}.
    DISCOVERY_MODE PRE_TEST
    DISCOVERY_TIMEOUT 60
    PROPERTIES TIMEOUT 300 ENVIRONMENT RC_PARAMS=seed=1200)
endfunction()

hart_add_tests(model hart::model)
hart_add_tests(transport hart::transport)
hart_add_tests(commands hart::core)
hart_add_tests(sim hart::sim)
hart_add_tests(frame hart::core nlohmann_json::nlohmann_json)
find_package(PkgConfig REQUIRED)
pkg_check_modules(spandsp REQUIRED IMPORTED_TARGET spandsp)
hart_add_tests(modem hart::core PkgConfig::spandsp)
hart_add_tests(link hart::hart)
hart_add_tests(ip_client hart::hart)
hart_add_tests(master hart::hart)
hart_add_tests(audio hart::sim)
if(ALSA_FOUND)
  add_executable(audio_peer audio/peer/main.cpp)
  target_include_directories(audio_peer PRIVATE .)
  target_link_libraries(audio_peer PRIVATE hart::sim)
  hart_set_build_options(audio_peer)
endif()
hart_add_tests(modbus hart::modbus PkgConfig::libmodbus)
hart_add_tests(ip_server hart::sim)
hart_add_tests(plant hart::sim hart::plant hart::mqtt)
hart_add_tests(analysis hart::analysis hart::devices)
hart_add_tests(connection hart::connection)
hart_add_tests(lifetime hart::sim)
hart_add_tests(fuzz/replay fuzz_targets)
file(GLOB device_tests CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} devices/*)
foreach(folder IN LISTS device_tests)
  hart_add_tests(${folder} hart::sim hart::plant)
endforeach()

if(HART_BUILD_CLI AND HART_BUILD_EXAMPLES)
  find_package(Python3 3.11 REQUIRED COMPONENTS Interpreter)
  file(GLOB scripts CONFIGURE_DEPENDS cli/test_*.py)
  foreach(script IN LISTS scripts)
    cmake_path(GET script STEM name)
    add_test(NAME cli.${name} COMMAND Python3::Interpreter -B -m unittest ${name}
             WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/cli)
    set_tests_properties(cli.${name} PROPERTIES TIMEOUT 300
                                                ENVIRONMENT PROGRAM_DIR=$<TARGET_FILE_DIR:hartctl>)
  endforeach()
  add_test(NAME layers COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/docs/check_layers.py)
  add_test(NAME docs COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/docs/check_docs.py
                             $<TARGET_FILE:hartctl>)
endif()
