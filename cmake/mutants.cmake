# Builds a campaign with one rule of the library broken, and requires it to print OFFENCE. Its
# own copy of LIBRARY comes first on the link line, so the true one is left out.
function(hart_add_mutant name file right wrong)
  cmake_parse_arguments(PARSE_ARGV 4 arg "" "LIBRARY;PARTS;OFFENCE;WITHIN" "ARGUMENTS")
  set(original ${PROJECT_SOURCE_DIR}/src/${file})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${original})
  file(READ ${original} source)
  string(REPLACE "${right}" "${wrong}" mutated "${source}")
  if(mutated STREQUAL source)
    message(FATAL_ERROR "The mutant ${name} needs `${right}` in ${file}")
  endif()
  get_target_property(others ${arg_LIBRARY} SOURCES)
  list(REMOVE_ITEM others ${original})
  # A file that is kept out of the unity build has an object of its own in the true library.
  foreach(source IN LISTS others)
    get_source_file_property(apart ${source} TARGET_DIRECTORY ${arg_LIBRARY}
                             SKIP_UNITY_BUILD_INCLUSION)
    if(apart)
      list(REMOVE_ITEM others ${source})
    endif()
  endforeach()
  list(TRANSFORM others REPLACE "(.+)" "#include \"\\1\"\n")
  list(JOIN others "" includes)
  file(GENERATE OUTPUT ${name}.cpp CONTENT "${includes}${mutated}")

  add_executable(${name} EXCLUDE_FROM_ALL ${CMAKE_CURRENT_BINARY_DIR}/${name}.cpp)
  target_include_directories(${name} PRIVATE $<TARGET_PROPERTY:${arg_LIBRARY},INCLUDE_DIRECTORIES>)
  target_compile_options(${name} PRIVATE -O0 -w)
  target_link_libraries(${name} PRIVATE ${arg_PARTS})
  add_custom_target(catch_${name} COMMAND ${name} ${arg_ARGUMENTS} | grep "  ${arg_OFFENCE}"
                    COMMENT "The campaign must catch ${name}" USES_TERMINAL VERBATIM)
  add_dependencies(${arg_WITHIN} catch_${name})
endfunction()
