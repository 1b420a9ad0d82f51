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

# Static libraries are listed before those that they use.
list(REVERSE libraries)
list(TRANSFORM libraries PREPEND -l)
list(JOIN libraries " " pkg_config_libraries)
set(pkg_config_requires fmt)
if(ALSA_FOUND)
  string(APPEND pkg_config_requires " alsa")
endif()
if(OpenSSL_FOUND)
  string(APPEND pkg_config_requires " openssl")
endif()
file(RELATIVE_PATH pkg_config_prefix /${CMAKE_INSTALL_LIBDIR}/pkgconfig /)
configure_file(cmake/hart.pc hart.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/hart.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
