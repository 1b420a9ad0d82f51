find_package(CLI11 2 REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(sndfile REQUIRED IMPORTED_TARGET sndfile)
pkg_check_modules(pcap REQUIRED IMPORTED_TARGET libpcap)
pkg_check_modules(mosquitto REQUIRED IMPORTED_TARGET libmosquitto)

hart_sources_in(sources . verbs modem capture monitor)
add_executable(hartctl ${sources})
target_include_directories(hartctl PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_compile_definitions(hartctl PRIVATE HART_VERSION="${PROJECT_VERSION}")
target_link_libraries(hartctl PRIVATE hart::sim hart::plant CLI11::CLI11 PkgConfig::sndfile PkgConfig::pcap
                                      PkgConfig::mosquitto)
hart_set_build_options(hartctl)
if(HART_INSTALL)
  install(TARGETS hartctl)
  install(FILES hartctl.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES completion.bash RENAME hartctl
          DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
endif()
