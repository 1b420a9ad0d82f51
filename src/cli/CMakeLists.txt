find_package(CLI11 2 REQUIRED)

hart_sources_in(sources . verbs monitor)
add_executable(hartctl ${sources})
# Only this file reads CLI11, so it is compiled beside the rest.
set_source_files_properties(main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON
                                                COMPILE_DEFINITIONS HART_VERSION="${PROJECT_VERSION}")
target_include_directories(hartctl PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(hartctl PRIVATE hart::connection hart::mqtt hart::analysis CLI11::CLI11)
hart_set_build_options(hartctl)
hart_set_cold(hartctl)

if(HART_INSTALL)
  install(TARGETS hartctl)
  install(FILES hartctl.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES completion.bash RENAME hartctl
          DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
endif()
