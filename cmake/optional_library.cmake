# Looks for a C library that has no CMake package on most systems, without pkg-config. If it is
# found, and CMAKE_DISABLE_FIND_PACKAGE_<name> is not set, this defines hart_optional::<name>.
function(hart_find_optional name header library)
  if(CMAKE_DISABLE_FIND_PACKAGE_${name} OR TARGET hart_optional::${name})
    return()
  endif()
  find_path(HART_${name}_INCLUDE_DIR ${header})
  find_library(HART_${name}_LIBRARY ${library})
  if(HART_${name}_INCLUDE_DIR AND HART_${name}_LIBRARY)
    add_library(hart_optional::${name} UNKNOWN IMPORTED)
    set_target_properties(
      hart_optional::${name} PROPERTIES IMPORTED_LOCATION ${HART_${name}_LIBRARY}
                                        INTERFACE_INCLUDE_DIRECTORIES ${HART_${name}_INCLUDE_DIR})
  endif()
endfunction()
