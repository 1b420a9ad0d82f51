cmake_minimum_required(VERSION 3.25)
project(
  hart
  VERSION 0.1.0
  DESCRIPTION "HART master stack with typed codecs for real instruments"
  LANGUAGES CXX)

option(HART_BUILD_CLI "Build hartctl" ${PROJECT_IS_TOP_LEVEL})
option(HART_BUILD_PLANT "Build hart::plant, as hartctl does anyway" ${PROJECT_IS_TOP_LEVEL})
option(HART_BUILD_EXAMPLES "Build the examples" ${PROJECT_IS_TOP_LEVEL})
option(HART_BUILD_TESTS "Build the tests" OFF)
option(HART_BUILD_BENCHMARKS "Build the benchmarks" OFF)
option(HART_STRICT_WARNINGS "Treat warnings in libhart's own code as errors" OFF)
option(HART_UNITY_BUILD "Compile the files of each folder together, which is far quicker" ON)
option(HART_INSTALL "Generate the install rules" ${PROJECT_IS_TOP_LEVEL})
set(HART_SANITIZERS "" CACHE STRING "Value of -fsanitize=, such as address,undefined")

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  set(CMAKE_CXX_EXTENSIONS OFF)
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
endif()

find_package(Boost 1.81 REQUIRED)
find_package(fmt 9 REQUIRED)
find_package(Threads REQUIRED)
find_package(ALSA)
find_package(OpenSSL 1.1.1)

include(GNUInstallDirs)
include(cmake/targets.cmake)

add_subdirectory(src)
if(HART_BUILD_EXAMPLES)
  add_subdirectory(examples)
endif()
if(HART_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(HART_BUILD_BENCHMARKS)
  add_subdirectory(tests/bench)
endif()
if(HART_INSTALL)
  include(cmake/install.cmake)
endif()
