# Release 1.0's examples and tests, built against an installed copy of today's library.
# check.py writes the list of tests, in the file SELECTION.
cmake_minimum_required(VERSION 3.25)
project(hart_compat LANGUAGES CXX)

set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
find_package(hart 1.0 REQUIRED)
find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(Python3 3.11 REQUIRED COMPONENTS Interpreter)
find_package(PkgConfig REQUIRED)
pkg_check_modules(libmodbus REQUIRED IMPORTED_TARGET libmodbus)
pkg_check_modules(spandsp REQUIRED IMPORTED_TARGET spandsp)
include(GoogleTest)
enable_testing()

add_subdirectory(${RELEASE}/examples examples)

function(add_library_tests name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LIBRARIES")
  add_executable(${name}_tests ${arg_SOURCES})
  set_target_properties(${name}_tests PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  target_include_directories(${name}_tests PRIVATE ${RELEASE}/tests)
  target_compile_definitions(${name}_tests PRIVATE HART_SHARED_DIR="${RELEASE}/../shared")
  target_compile_options(${name}_tests PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
  target_link_libraries(${name}_tests PRIVATE GTest::gmock_main rapidcheck ${arg_LIBRARIES})
  gtest_discover_tests(
    ${name}_tests
    TEST_PREFIX ${name}.
    DISCOVERY_MODE PRE_TEST
    DISCOVERY_TIMEOUT 60
    PROPERTIES TIMEOUT 300 ENVIRONMENT RC_PARAMS=seed=1200)
endfunction()

function(add_cli_test name)
  add_test(NAME cli.${name} COMMAND Python3::Interpreter -B -m unittest ${name}
           WORKING_DIRECTORY ${RELEASE}/tests/cli)
  set_tests_properties(
    cli.${name} PROPERTIES TIMEOUT 300 SKIP_REGULAR_EXPRESSION "OK \\(skipped"
                           ENVIRONMENT PROGRAM_DIR=${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
endfunction()

include(${SELECTION})
