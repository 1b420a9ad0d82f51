# Warnings and sanitizers are private to each target, so they never reach a consumer.
function(hart_set_build_options target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  # Most of a file's compile time goes on library headers, which a unity build reads once.
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${HART_UNITY_BUILD} UNITY_BUILD_MODE GROUP)
  # GCC mistakes the files of a unity build for headers, and so warns of every local type.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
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

# Sets `variable` to every source file in the folders that follow. Each folder is one unity file.
function(hart_sources_in variable)
  list(TRANSFORM ARGN APPEND "/*.cpp")
  file(GLOB sources CONFIGURE_DEPENDS ${ARGN})
  foreach(source IN LISTS sources)
    cmake_path(GET source PARENT_PATH folder)
    file(RELATIVE_PATH folder ${PROJECT_SOURCE_DIR} ${folder})
    string(MAKE_C_IDENTIFIER ${folder} group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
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
               SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
  target_include_directories(
    hart_${name}
    PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
    PRIVATE ${PROJECT_SOURCE_DIR}/src ${PROJECT_SOURCE_DIR}/devices
            ${PROJECT_BINARY_DIR}/generated)
  target_link_libraries(hart_${name} PUBLIC ${arg_DEPENDS})
  hart_set_build_options(hart_${name})
  set_property(GLOBAL APPEND PROPERTY HART_LIBRARIES hart_${name})
endfunction()
