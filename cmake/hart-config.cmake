include(CMakeFindDependencyMacro)
find_package(Boost 1.81 CONFIG QUIET)
if(NOT Boost_FOUND)
  find_dependency(Boost 1.81)
endif()
find_dependency(fmt 9)
find_dependency(Threads)
if("@ALSA_FOUND@")
  find_dependency(ALSA)
endif()
if("@OpenSSL_FOUND@")
  find_dependency(OpenSSL)
endif()

# Only a program that links hart::analysis or hart::mqtt needs these to be found.
include(${CMAKE_CURRENT_LIST_DIR}/optional_library.cmake)
@find_optional@
include(${CMAKE_CURRENT_LIST_DIR}/hart-targets.cmake)
