# clang-tidy and editors that read compile_commands.json understand neither GCC's precompiled
# headers nor all of its options. Such a tree also shows up a file that lacks an #include.
include(CMakeDependentOption)
cmake_dependent_option(
  HART_QUICK_COMPILE "Precompile the library headers that most files use" ON
  "CMAKE_CXX_COMPILER_ID STREQUAL GNU;NOT CMAKE_EXPORT_COMPILE_COMMANDS" OFF)

# Warnings and sanitizers are private to each target, so they never reach a consumer.
function(hart_set_build_options target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  # Most of a file's compile time goes on library headers and their templates. A target is therefore
  # compiled as one file, which pays for them once.
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${HART_UNITY_BUILD} UNITY_BUILD_BATCH_SIZE 0)
  # GCC mistakes the files of a unity build for headers, and so warns of every local type.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    # Below 512 MB, GCC need not spend time on collecting its garbage.
    target_compile_options(${target} PRIVATE --param=ggc-min-heapsize=524288)
    if(CMAKE_EXPORT_COMPILE_COMMANDS)
      target_compile_options(${target} PRIVATE -Wno-unused-command-line-argument) # For clang-tidy.
    endif()
  endif()
  if(HART_QUICK_COMPILE AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 12)
    # Without this, an unoptimised build emits a function for each std::move and std::forward.
    target_compile_options(${target} PRIVATE -ffold-simple-inlines)
  endif()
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

# ccache handles precompiled headers only if it is told to.
function(hart_let_ccache_precompile target)
  if(CMAKE_CXX_COMPILER_LAUNCHER MATCHES "(^|/)ccache$")
    set(allowed pch_defines,time_macros,include_file_mtime,include_file_ctime)
    set(launcher ${CMAKE_COMMAND} -E env CCACHE_SLOPPINESS=${allowed} ${CMAKE_CXX_COMPILER_LAUNCHER})
    set_target_properties(${target} PROPERTIES CXX_COMPILER_LAUNCHER "${launcher}")
    target_compile_options(${target} PRIVATE -fpch-preprocess)
  endif()
endfunction()

# Lets a library share the one precompiled header. That holds none of libhart's own headers, so an
# edit to those never rebuilds it.
function(hart_use_precompiled_header target)
  if(NOT HART_QUICK_COMPILE)
    return()
  endif()
  if(NOT TARGET hart_precompiled)
    file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/precompiled.cpp CONTENT "")
    add_library(hart_precompiled OBJECT ${PROJECT_BINARY_DIR}/precompiled.cpp)
    set(headers algorithm array charconv chrono cmath coroutine deque functional list map memory
                optional set span string variant vector boost/describe/enum.hpp
                boost/describe/enumerators.hpp boost/system/result.hpp fmt/format.h)
    list(TRANSFORM headers REPLACE ".+" "<\\0>")
    target_precompile_headers(hart_precompiled PRIVATE ${headers})
    target_link_libraries(hart_precompiled PRIVATE Boost::headers fmt::fmt Threads::Threads)
    set_target_properties(hart_precompiled PROPERTIES POSITION_INDEPENDENT_CODE ON)
    hart_set_build_options(hart_precompiled)
    hart_let_ccache_precompile(hart_precompiled)
  endif()
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  target_precompile_headers(${target} REUSE_FROM hart_precompiled)
  # A header that does not suit the target's options is simply read again.
  target_compile_options(${target} PRIVATE -Wno-error=invalid-pch)
  hart_let_ccache_precompile(${target})
endfunction()

# For code that spends its time waiting for a device or a person: a Release build optimises it less.
function(hart_set_cold target)
  target_compile_options(${target}
                         PRIVATE $<$<AND:$<CONFIG:Release>,$<CXX_COMPILER_ID:GNU,Clang>>:-O1>)
  # From GCC 13 on x86, -O3 implies these two, and its precompiled header suits no file without them.
  if(HART_QUICK_COMPILE)
    include(CheckCXXCompilerFlag)
    check_cxx_compiler_flag(-munroll-only-small-loops HART_HAS_SMALL_LOOPS_FLAG)
    if(HART_HAS_SMALL_LOOPS_FLAG)
      target_compile_options(${target}
                             PRIVATE "$<$<CONFIG:Release>:-munroll-only-small-loops;-mvzeroupper>")
    endif()
  endif()
endfunction()

# Sets `variable` to every source file in the folders that follow.
function(hart_sources_in variable)
  list(TRANSFORM ARGN APPEND "/*.cpp")
  file(GLOB sources CONFIGURE_DEPENDS ${ARGN})
  set(${variable} ${sources} PARENT_SCOPE)
endfunction()

# hart_add_library(name [COLD] FOLDERS folder... DEPENDS target...)
# Defines the library hart::NAME. See hart_set_cold for COLD.
function(hart_add_library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "COLD" "" "FOLDERS;DEPENDS")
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
  hart_use_precompiled_header(hart_${name})
  if(arg_COLD)
    hart_set_cold(hart_${name})
  endif()
  set_property(GLOBAL APPEND PROPERTY HART_LIBRARIES hart_${name})
endfunction()

# Gives a target the sources in FOLDER/lib<library> and links that library, or those in
# FOLDER/no_lib<library> if it is not found. PKG_CONFIG is its name there.
function(hart_use_optional target name header library)
  cmake_parse_arguments(PARSE_ARGV 4 arg "" "FOLDER;PKG_CONFIG" "")
  hart_find_optional(${name} ${header} ${library})
  if(TARGET hart_optional::${name})
    hart_sources_in(sources ${arg_FOLDER}/lib${library})
    target_link_libraries(${target} PRIVATE hart_optional::${name})
    set_property(TARGET ${target} APPEND PROPERTY HART_PKG_CONFIG ${arg_PKG_CONFIG})
    set_property(GLOBAL APPEND_STRING PROPERTY HART_FIND_OPTIONAL
                                               "hart_find_optional(${name} ${header} ${library})\n")
  else()
    message(STATUS "Building ${target} without lib${library}")
    hart_sources_in(sources ${arg_FOLDER}/no_lib${library})
  endif()
  target_sources(${target} PRIVATE ${sources})
endfunction()
