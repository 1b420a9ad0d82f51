include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/hart)
get_property(libraries GLOBAL PROPERTY HART_LIBRARIES)

install(TARGETS ${libraries} EXPORT hart-targets)
install(DIRECTORY include/hart TYPE INCLUDE)
install(EXPORT hart-targets NAMESPACE hart:: DESTINATION ${package_dir})

write_basic_package_version_file(hart-config-version.cmake COMPATIBILITY SameMajorVersion)
configure_file(cmake/hart-config.cmake hart-config.cmake @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/hart-config.cmake
              ${PROJECT_BINARY_DIR}/hart-config-version.cmake
        DESTINATION ${package_dir})
