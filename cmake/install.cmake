include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/hart)
get_property(libraries GLOBAL PROPERTY HART_LIBRARIES)

install(TARGETS ${libraries} EXPORT hart-targets)
install(DIRECTORY include/hart TYPE INCLUDE)
install(EXPORT hart-targets NAMESPACE hart:: DESTINATION ${package_dir})

write_basic_package_version_file(hart-config-version.cmake COMPATIBILITY SameMajorVersion)
get_property(find_optional GLOBAL PROPERTY HART_FIND_OPTIONAL)
configure_file(cmake/hart-config.cmake hart-config.cmake @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/hart-config.cmake
              ${PROJECT_BINARY_DIR}/hart-config-version.cmake cmake/optional_library.cmake
        DESTINATION ${package_dir})

function(hart_install_pkg_config pkg_config_name pkg_config_libraries pkg_config_requires)
  file(RELATIVE_PATH pkg_config_prefix /${CMAKE_INSTALL_LIBDIR}/pkgconfig /)
  configure_file(cmake/hart.pc ${pkg_config_name}.pc @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/${pkg_config_name}.pc
          DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endfunction()

# These have files of their own, so that a user of hart.pc needs none of their libraries.
foreach(name analysis mqtt)
  if(TARGET hart_${name})
    list(REMOVE_ITEM libraries hart_${name})
    get_property(requires TARGET hart_${name} PROPERTY HART_PKG_CONFIG)
    list(JOIN requires " " requires)
    hart_install_pkg_config(hart-${name} -lhart_${name} "hart ${requires}")
  endif()
endforeach()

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
hart_install_pkg_config(hart "${pkg_config_libraries}" "${pkg_config_requires}")
