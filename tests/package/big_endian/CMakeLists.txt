# The tests that need no peer, for a cross compiler.
cmake_minimum_required(VERSION 3.25)
project(hart_big_endian LANGUAGES CXX)
if(NOT CMAKE_CXX_BYTE_ORDER STREQUAL BIG_ENDIAN)
  message(FATAL_ERROR "${CMAKE_CXX_COMPILER} is not big-endian")
endif()

cmake_path(SET root NORMALIZE ${PROJECT_SOURCE_DIR}/../../..)
add_subdirectory(${root} hart EXCLUDE_FROM_ALL)
find_package(GTest CONFIG REQUIRED)
find_library(rapidcheck rapidcheck REQUIRED)
enable_testing()

foreach(name model frame commands link modem)
  file(GLOB sources ${root}/tests/${name}/*.cpp)
  list(FILTER sources EXCLUDE REGEX /modulator_test.cpp$) # Its peer is spandsp.
  add_executable(${name}_tests ${sources})
  set_target_properties(${name}_tests PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  target_include_directories(${name}_tests PRIVATE ${root}/tests ${root}/src)
  target_compile_definitions(${name}_tests PRIVATE HART_SHARED_DIR="${root}/../shared")
  target_link_libraries(${name}_tests PRIVATE hart::hart GTest::gmock_main ${rapidcheck})
  add_test(NAME ${name} COMMAND ${name}_tests --gtest_brief=1)
  set_tests_properties(${name} PROPERTIES ENVIRONMENT RC_PARAMS=seed=1200)
endforeach()
