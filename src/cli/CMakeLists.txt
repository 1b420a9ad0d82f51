find_package(CLI11 2 REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(sndfile REQUIRED IMPORTED_TARGET sndfile)
pkg_check_modules(pcap REQUIRED IMPORTED_TARGET libpcap)
pkg_check_modules(mosquitto REQUIRED IMPORTED_TARGET libmosquitto)

# All but `main`, so that the fuzzers can reach the parsers.
hart_sources_in(sources . verbs modem capture monitor)
list(FILTER sources EXCLUDE REGEX /main.cpp$)
add_library(hartctl_parts STATIC ${sources})
target_include_directories(hartctl_parts PUBLIC ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(hartctl_parts PUBLIC hart::connection hart::plant
                                    PRIVATE PkgConfig::sndfile PkgConfig::pcap PkgConfig::mosquitto)
hart_set_build_options(hartctl_parts)

add_executable(hartctl main.cpp)
target_compile_definitions(hartctl PRIVATE HART_VERSION="${PROJECT_VERSION}")
target_link_libraries(hartctl PRIVATE hartctl_parts CLI11::CLI11)
hart_set_build_options(hartctl)

if(HART_INSTALL)
  install(TARGETS hartctl)
  install(FILES hartctl.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES completion.bash RENAME hartctl
          DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
endif()
