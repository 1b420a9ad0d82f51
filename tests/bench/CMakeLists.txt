find_package(benchmark REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(libmodbus REQUIRED IMPORTED_TARGET libmodbus)

# Each source file is a program. Building the target `benchmarks` runs them in turn.
add_custom_target(benchmarks)
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS sources)
  cmake_path(GET source STEM name)
  add_executable(bench_${name} ${source})
  target_include_directories(bench_${name} PRIVATE ${PROJECT_SOURCE_DIR}/src)
  target_link_libraries(bench_${name} PRIVATE hart::sim benchmark::benchmark_main)
  hart_set_build_options(bench_${name})
  add_custom_target(run_bench_${name} COMMAND bench_${name} USES_TERMINAL)
  add_dependencies(benchmarks run_bench_${name})
endforeach()

target_include_directories(bench_modbus PRIVATE ..)
target_link_libraries(bench_modbus PRIVATE hart::modbus PkgConfig::libmodbus)

pkg_check_modules(spandsp REQUIRED IMPORTED_TARGET spandsp)
target_link_libraries(bench_modem PRIVATE PkgConfig::spandsp)
target_compile_definitions(bench_modem PRIVATE HART_SHARED_DIR="${PROJECT_SOURCE_DIR}/../shared"
                                               HART_DOCS_DIR="${PROJECT_SOURCE_DIR}/docs")

target_compile_definitions(bench_captures PRIVATE HART_SHARED_DIR="${PROJECT_SOURCE_DIR}/../shared"
                                                  HARTCTL="$<TARGET_FILE:hartctl>")
add_dependencies(run_bench_captures hartctl)

target_link_libraries(bench_monitor PRIVATE hart::plant)
target_link_libraries(bench_month PRIVATE hart::plant)

target_compile_definitions(bench_compiling PRIVATE HART_COMPILER="${CMAKE_CXX_COMPILER}"
                                                   HART_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
