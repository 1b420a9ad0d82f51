cmake_minimum_required(VERSION 3.25)
project(hart_examples LANGUAGES CXX)

if(NOT TARGET hart::sim)
  find_package(hart REQUIRED)
endif()

foreach(name first_reading coroutine_poller burst_listener event_export own_plugin
             xgardiq_calibration)
  add_executable(${name} ${name}.cpp)
  # hart::hart is enough for real devices; hart::sim adds the sim: links.
  target_link_libraries(${name} PRIVATE hart::sim)
  if(COMMAND hart_set_build_options)
    hart_set_build_options(${name})
  endif()
endforeach()

add_executable(open_path_reading open_path_reading.cpp)
target_link_libraries(open_path_reading PRIVATE hart::ultima_opir5)
if(COMMAND hart_set_build_options)
  hart_set_build_options(open_path_reading)
endif()
