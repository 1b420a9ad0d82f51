include(CMakeFindDependencyMacro)
find_dependency(Boost 1.81)
find_dependency(fmt 9)
find_dependency(Threads)
if("@ALSA_FOUND@")
  find_dependency(ALSA)
endif()

include(${CMAKE_CURRENT_LIST_DIR}/hart-targets.cmake)
