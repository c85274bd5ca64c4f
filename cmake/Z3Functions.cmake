# list_z3_functions(OUTPUT) writes `Z3_FUNCTION(result, name, (parameters), (arguments))` for each function of Z3's core
# API, for an #include.
function(list_z3_functions output)
  find_path(Z3_HEADERS z3_api.h HINTS ${z3_INCLUDE_DIRS} PATH_SUFFIXES z3 REQUIRED)
  set(entries "")
  foreach(header ${Z3_HEADERS}/z3_api.h ${Z3_HEADERS}/z3_ast_containers.h)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${header})
    file(READ ${header} text)
    set(declaration "\n *([A-Za-z0-9_]+) +Z3_API +(Z3_[a-z0-9_]+) *\\(([^();]*)\\)")
    string(REGEX MATCHALL "${declaration}" declarations "${text}")
    foreach(one IN LISTS declarations)
      string(REGEX MATCH "${declaration}" one "${one}")
      set(head "${CMAKE_MATCH_1}, ${CMAKE_MATCH_2}")
      string(REGEX REPLACE "^void$|\n" " " parameters "${CMAKE_MATCH_3}")
      # A parameter's name is its last word.
      string(REGEX REPLACE "[^,]*[ *]([A-Za-z0-9_]+)[][ ]*(,|$)" "\\1\\2" arguments "${parameters}")
      # A few have a parameter with no name. They are left out, so a use of one would link Z3 in the usual way.
      if(NOT arguments MATCHES "Z3_")
        string(APPEND entries "Z3_FUNCTION(${head}, (${parameters}), (${arguments}))\n")
      endif()
    endforeach()
  endforeach()
  file(CONFIGURE OUTPUT ${output} CONTENT "${entries}")
endfunction()

# find_z3_soname(VARIABLE) gives the name under which the dynamic loader finds Z3, such as libz3.so.4. Unlike the file's
# path, it outlasts an upgrade of the library.
function(find_z3_soname variable)
  find_library(Z3_LIBRARY z3 HINTS ${z3_LIBRARY_DIRS} REQUIRED)
  execute_process(COMMAND ${CMAKE_OBJDUMP} -p ${Z3_LIBRARY} OUTPUT_VARIABLE headers)
  if(NOT headers MATCHES "SONAME +([^\n]+)")
    message(FATAL_ERROR "${Z3_LIBRARY} has no soname. Pedigree needs Z3 as a shared library.")
  endif()
  set(${variable} ${CMAKE_MATCH_1} PARENT_SCOPE)
endfunction()
