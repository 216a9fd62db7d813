# The build against an installed ns-3.
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_LINK_DEPENDS_NO_SHARED ON)

option(VACATION_WERROR "Compile with -Wall -Wextra -Werror" OFF)
if(VACATION_WERROR)
  add_compile_options(-Wall -Wextra -Werror)
endif()

option(VACATION_SANITIZE "Compile with the sanitizers, and with the libraries' assertions" OFF)
if(VACATION_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -O1 -g1 -UNDEBUG)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
endif()

# For an ns-3 outside the system's folders.
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)

include(${vacation_root}/cmake/find-ns3.cmake)
set(vacation_ns3_version ${ns3_VERSION})

# The module is C++17, but the headers of later ns-3 releases need more.
if(NOT ns3_VERSION MATCHES "^3\\.[0-9]" OR ns3_VERSION VERSION_GREATER_EQUAL 3.46)
  set(CMAKE_CXX_STANDARD 23)
elseif(ns3_VERSION VERSION_GREATER_EQUAL 3.41)
  set(CMAKE_CXX_STANDARD 20)
else()
  set(CMAKE_CXX_STANDARD 17)
endif()

# Later releases drop "lib" from the names of their targets.
set(ns3_prefix ns3::)
if(TARGET ns3::libcore)
  set(ns3_prefix ns3::lib)
endif()

if(TARGET ${ns3_prefix}wimax)
  set(vacation_have_wimax ON)
endif()
include(${vacation_root}/cmake/dependencies.cmake)
include(${vacation_root}/cmake/sources.cmake)
include(${vacation_root}/cmake/units.cmake)
if(vacation_missing)
  message(FATAL_ERROR "vacation-queues needs ${vacation_missing}")
endif()

# As in an ns-3 tree, public headers are reached as "ns3/NAME".
set(vacation_include_dir ${PROJECT_BINARY_DIR}/include)
set(module_header "// Includes every public header of vacation-queues.\n")
file(MAKE_DIRECTORY ${vacation_include_dir}/ns3)
foreach(header ${vacation_headers})
  get_filename_component(name ${header} NAME)
  file(GENERATE OUTPUT ${vacation_include_dir}/ns3/${name}
       CONTENT "#include \"${vacation_root}/${header}\"\n"
  )
  string(APPEND module_header "#include \"${name}\"\n")
endforeach()
file(GENERATE OUTPUT ${vacation_include_dir}/ns3/vacation-queues-module.h
     CONTENT "${module_header}"
)

vacation_join_library(units)
add_library(ns3-vacation-queues SHARED ${units})
add_library(ns3::libvacation-queues ALIAS ns3-vacation-queues)
list(TRANSFORM vacation_ns3_modules PREPEND ${ns3_prefix} OUTPUT_VARIABLE vacation_ns3_libraries)
target_link_libraries(
  ns3-vacation-queues PUBLIC ${vacation_ns3_libraries} PRIVATE ${vacation_libraries}
)
target_include_directories(ns3-vacation-queues PUBLIC $<BUILD_INTERFACE:${vacation_include_dir}>)
target_include_directories(ns3-vacation-queues PRIVATE ${vacation_root})
target_include_directories(ns3-vacation-queues SYSTEM PRIVATE ${vacation_includes})
target_compile_definitions(ns3-vacation-queues PRIVATE ${vacation_definitions} NS3_LOG_ENABLE)
target_compile_features(ns3-vacation-queues PUBLIC cxx_std_${CMAKE_CXX_STANDARD})

# A script may name the module's types in strings alone, and the linker would then drop it.
if(CMAKE_SYSTEM_NAME STREQUAL Linux)
  set(vacation_keep_linked -Wl,--no-as-needed)
  target_link_options(ns3-vacation-queues INTERFACE ${vacation_keep_linked})
endif()

# Most of the work for a packet is small calls, which these let the compiler inline.
set_target_properties(ns3-vacation-queues PROPERTIES VISIBILITY_INLINES_HIDDEN ON DEFINE_SYMBOL "")
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # With a larger heap, GCC spends less time on collecting its garbage.
  set(vacation_options -fno-semantic-interposition --param=ggc-min-heapsize=600000)
endif()
target_compile_options(ns3-vacation-queues PRIVATE ${vacation_options})

# Reading ns-3's headers would otherwise be a large part of the build. Eigen stays out: its pragmas
# would make GCC compile every unit at the header's -O2.
target_precompile_headers(
  ns3-vacation-queues PRIVATE <ns3/core-module.h> <ns3/network-module.h> <ns3/queue-disc.h>
  <filesystem>
)

# Lets a program use the library's precompiled header, which needs the library's options.
function(vacation_share_header target)
  target_precompile_headers(${target} REUSE_FROM ns3-vacation-queues)
  target_compile_definitions(${target} PRIVATE ${vacation_definitions} NS3_LOG_ENABLE)
  target_compile_options(${target} PRIVATE ${CMAKE_CXX_COMPILE_OPTIONS_PIC} ${vacation_options})
  set_target_properties(${target} PROPERTIES VISIBILITY_INLINES_HIDDEN ON)
endfunction()

add_subdirectory(examples)

# A program that needs the private headers too. It is built only on request.
function(vacation_add_tool name)
  add_executable(${name} EXCLUDE_FROM_ALL ${ARGN})
  target_link_libraries(${name} PRIVATE ns3-vacation-queues)
  target_include_directories(${name} PRIVATE ${vacation_root})
  target_include_directories(${name} SYSTEM PRIVATE ${vacation_includes})
  target_compile_definitions(
    ${name} PRIVATE ${vacation_definitions} VACATION_PROGRAM_DIR="${PROJECT_BINARY_DIR}/examples"
  )
  add_dependencies(${name} ${vacation_programs})
endfunction()

# The suites that start the programs read their reports as JSON.
if(NOT VACATION_HAVE_JSON IN_LIST vacation_definitions)
  list(FILTER vacation_standalone_tests INCLUDE REGEX "optional|process|test-runner")
endif()
if(NOT TARGET ${ns3_prefix}csma OR NOT TARGET ${ns3_prefix}bridge)
  list(FILTER vacation_standalone_tests EXCLUDE REGEX "ethernet")
endif()
if(NOT TARGET ${ns3_prefix}flow-monitor)
  list(FILTER vacation_standalone_tests EXCLUDE REGEX "flow-monitor")
endif()
vacation_join(units tests ${vacation_tests} ${vacation_standalone_tests})
vacation_add_tool(test-runner ${units})
if(vacation_standalone_tests MATCHES "ethernet")
  target_link_libraries(test-runner PRIVATE ${ns3_prefix}csma ${ns3_prefix}bridge)
endif()
if(vacation_standalone_tests MATCHES "flow-monitor")
  target_link_libraries(test-runner PRIVATE ${ns3_prefix}flow-monitor)
endif()
target_compile_definitions(test-runner PRIVATE VACATION_SOURCE_DIR="${vacation_root}")
target_compile_options(test-runner PRIVATE ${vacation_little_optimization})
vacation_share_header(test-runner)

# A user's script sees the public headers alone.
foreach(script ${vacation_released_scripts})
  string(REGEX MATCH "[0-9.]+[0-9]" release ${script})
  add_executable(script-${release} EXCLUDE_FROM_ALL ${script})
  target_link_libraries(script-${release} PRIVATE ns3::libvacation-queues)
  target_compile_options(script-${release} PRIVATE ${vacation_little_optimization})
  add_dependencies(test-runner script-${release})
endforeach()

vacation_add_tool(campaign ${vacation_campaign} test/campaign.cc test/campaign-tally.cc
                  test/standalone/process.cc
)
if(TARGET ${ns3_prefix}flow-monitor)
  vacation_add_tool(benchmark ${vacation_benchmarks} test/standalone/process.cc)
  target_link_libraries(benchmark PRIVATE ${ns3_prefix}flow-monitor)
endif()
