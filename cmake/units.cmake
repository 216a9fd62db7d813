# Joins the sources of a folder into a few units of compilation. Apart, each would read the same
# headers and instantiate the same templates. wscript makes its units by the same rule.
#
# The sources of a folder must therefore differ in their file-local names. Two names are exempt:
# g_log, which NS_LOG_COMPONENT_DEFINE makes, and a test's g_suite.
option(VACATION_UNITS "Compile the sources of a folder together" ON)

# A debug build keeps its own level, as does one with the sanitizers.
if(NOT MSVC AND NOT VACATION_SANITIZE)
  # At -Og, GCC takes values inside the standard library for uninitialized ones.
  set(vacation_little_optimization $<$<NOT:$<CONFIG:Debug>>:-Og>
                                   $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>
  )
  set(vacation_some_optimization $<$<NOT:$<CONFIG:Debug>>:-O1>)
endif()

# Sets ${result} to the units of the sources, whose files start with ${prefix}.
function(vacation_join result prefix)
  if(NOT VACATION_UNITS)
    set(${result} ${ARGN} PARENT_SCOPE)
    return()
  endif()
  list(TRANSFORM ARGN REPLACE "/[^/]*$" "" OUTPUT_VARIABLE folders)
  list(REMOVE_DUPLICATES folders)
  set(units)
  foreach(folder ${folders})
    set(sources ${ARGN})
    list(FILTER sources INCLUDE REGEX "^${folder}/[^/]*$")
    list(LENGTH sources count)
    math(EXPR parts "(${count} + ${vacation_unit_size} - 1) / ${vacation_unit_size}")
    foreach(part RANGE 1 ${parts})
      math(EXPR first "(${part} - 1) * ${count} / ${parts}")
      math(EXPR length "${part} * ${count} / ${parts} - ${first}")
      list(SUBLIST sources ${first} ${length} members)
      string(REPLACE "/" "-" name "${prefix}-${folder}-${part}.cc")
      vacation_write_unit(${CMAKE_CURRENT_BINARY_DIR}/units/${name} ${members})
      list(APPEND units ${CMAKE_CURRENT_BINARY_DIR}/units/${name})
    endforeach()
  endforeach()
  set(${result} ${units} PARENT_SCOPE)
endfunction()

# Writes the unit ${path}, and leaves it untouched if it has these sources already.
function(vacation_write_unit path)
  set(text "#include \"${vacation_root}/cmake/unit-prologue.h\"\n")
  foreach(source ${ARGN})
    get_filename_component(name ${source} NAME_WE)
    string(MAKE_C_IDENTIFIER ${name} name)
    string(APPEND text "#define g_log g_log_${name}\n#define g_suite g_suite_${name}\n"
           "#include \"${vacation_root}/${source}\" // NOLINT(bugprone-suspicious-include)\n"
           "#undef g_log\n#undef g_suite\n"
    )
  endforeach()
  file(WRITE ${path}.new "${text}")
  configure_file(${path}.new ${path} COPYONLY)
endfunction()

# Moves the sources that match one of the patterns from the list ${from} to the list ${to}.
function(vacation_take from to)
  list(JOIN ARGN "|" pattern)
  set(${to} ${${from}})
  list(FILTER ${to} INCLUDE REGEX "${pattern}")
  list(FILTER ${from} EXCLUDE REGEX "${pattern}")
  set(${to} ${${to}} PARENT_SCOPE)
  set(${from} ${${from}} PARENT_SCOPE)
endfunction()

# Sets ${result} to the units of the library, and vacation_hot_units to the hot ones. These come
# first, because the linker keeps the first copy of an inline function.
function(vacation_join_library result)
  set(warm ${vacation_sources})
  vacation_take(warm cold ${vacation_cold_patterns})
  vacation_take(warm hot ${vacation_hot_patterns})
  foreach(kind hot warm cold)
    vacation_join(${kind} ${kind} ${${kind}})
  endforeach()
  set_property(SOURCE ${cold} PROPERTY COMPILE_OPTIONS ${vacation_little_optimization})
  set_property(SOURCE ${warm} PROPERTY COMPILE_OPTIONS ${vacation_some_optimization})
  set(${result} ${hot} ${warm} ${cold} PARENT_SCOPE)
  set(vacation_hot_units ${hot} PARENT_SCOPE)
endfunction()
