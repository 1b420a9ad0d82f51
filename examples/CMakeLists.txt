cmake_minimum_required(VERSION 3.25)
project(hart_examples LANGUAGES CXX)

if(NOT TARGET hart::connection)
  find_package(hart REQUIRED)
endif()

add_subdirectory(first_reading)
set(examples coroutine_poller burst_listener event_export own_plugin xgardiq_calibration)
foreach(name IN LISTS examples)
  add_executable(${name} ${name}.cpp)
  target_link_libraries(${name} PRIVATE hart::connection)
endforeach()

# A program for one instrument can link that alone.
add_executable(open_path_reading open_path_reading.cpp)
target_link_libraries(open_path_reading PRIVATE hart::ultima_opir5)

if(COMMAND hart_set_build_options)
  foreach(name first_reading open_path_reading ${examples})
    hart_set_build_options(${name})
  endforeach()
endif()

if(TARGET hart::analysis)
  add_executable(explain_file explain_file.cpp)
  target_link_libraries(explain_file PRIVATE hart::analysis hart::devices)
  if(COMMAND hart_set_build_options)
    hart_set_build_options(explain_file)
  endif()
endif()
