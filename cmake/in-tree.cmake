# The build inside an ns-3 tree.
get_filename_component(vacation_folder ${vacation_root} NAME)
if(NOT vacation_folder STREQUAL "vacation-queues")
  message(FATAL_ERROR "ns-3 names a module after its folder: "
                      "rename ${vacation_root} to vacation-queues"
  )
endif()

set(vacation_ns3_version ${NS3_VER})
if(wimax IN_LIST ns3-all-enabled-modules)
  set(vacation_have_wimax ON)
endif()
include(${vacation_root}/cmake/dependencies.cmake)
include(${vacation_root}/cmake/sources.cmake)
include(${vacation_root}/cmake/units.cmake)

if(vacation_missing)
  message(STATUS "Skipping vacation-queues: it needs ${vacation_missing}")
  return()
endif()

set(vacation_ns3_libraries)
foreach(module ${vacation_ns3_modules})
  list(APPEND vacation_ns3_libraries ${lib${module}})
endforeach()

# Set for the folder, because the names of a module's targets vary with the ns-3 version.
include_directories($<BUILD_INTERFACE:${vacation_root}>)
include_directories(SYSTEM ${vacation_includes})
add_compile_definitions(${vacation_definitions})

vacation_join_library(units)
# Unoptimized, Eigen is a hundred times slower, and a sample of millions of packets ten times.
if(NOT MSVC)
  set_source_files_properties(${vacation_hot_units} PROPERTIES COMPILE_OPTIONS -O2
                                                               SKIP_PRECOMPILE_HEADERS ON
  )
endif()
vacation_join(test_units tests ${vacation_tests})

build_lib(
  LIBNAME vacation-queues
  SOURCE_FILES ${units}
  HEADER_FILES ${vacation_headers}
  LIBRARIES_TO_LINK ${vacation_ns3_libraries} ${vacation_libraries}
  TEST_SOURCES ${test_units}
)
