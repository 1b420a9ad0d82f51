# Warnings and sanitizers are private to each target, so they never reach a consumer.
function(hart_set_build_options target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  if(HART_STRICT_WARNINGS)
    # Descriptions name only the options that they need; the others have defaults.
    target_compile_options(${target} PRIVATE -Wall -Wextra -Wconversion -Werror
                                             -Wno-missing-field-initializers)
  endif()
  if(HART_SANITIZERS)
    target_compile_options(${target} PRIVATE -fsanitize=${HART_SANITIZERS}
                                             -fno-sanitize-recover=all -fno-omit-frame-pointer)
    target_link_options(${target} PUBLIC -fsanitize=${HART_SANITIZERS})
  endif()
endfunction()

# Sets `variable` to every source file in the folders that follow.
function(hart_sources_in variable)
  list(TRANSFORM ARGN APPEND "/*.cpp")
  file(GLOB sources CONFIGURE_DEPENDS ${ARGN})
  set(${variable} ${sources} PARENT_SCOPE)
endfunction()

# Defines the library hart::NAME.
function(hart_add_library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "FOLDERS;DEPENDS")
  hart_sources_in(sources ${arg_FOLDERS})
  add_library(hart_${name} ${sources})
  add_library(hart::${name} ALIAS hart_${name})
  set_target_properties(
    hart_${name}
    PROPERTIES EXPORT_NAME ${name}
               POSITION_INDEPENDENT_CODE ON
               VERSION ${PROJECT_VERSION}
               SOVERSION ${PROJECT_VERSION_MAJOR})
  target_include_directories(
    hart_${name}
    PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
    PRIVATE ${PROJECT_SOURCE_DIR}/src)
  target_link_libraries(hart_${name} PUBLIC ${arg_DEPENDS})
  hart_set_build_options(hart_${name})
  set_property(GLOBAL APPEND PROPERTY HART_LIBRARIES hart_${name})
endfunction()
