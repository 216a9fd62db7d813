# Finds an installed ns-3.
find_package(ns3 QUIET CONFIG)
if(NOT ns3_FOUND)
  message(FATAL_ERROR "vacation-queues found no CMake package of ns-3 (on Debian 12: libns3-dev; "
                      "elsewhere set CMAKE_PREFIX_PATH). ns-3.35 has none: there, put the module in "
                      "contrib/ of the source tree. Older versions are not supported."
  )
endif()

# Debian's package lists include folders of packages that it does not depend on, and CMake stops
# at any that is missing.
get_directory_property(ns3_targets IMPORTED_TARGETS)

list(FILTER ns3_targets INCLUDE REGEX "^ns3::")
foreach(target ${ns3_targets})
  get_target_property(folders ${target} INTERFACE_INCLUDE_DIRECTORIES)
  set(present)
  foreach(folder ${folders})
    if(EXISTS "${folder}")
      list(APPEND present "${folder}")
    endif()
  endforeach()
  set_target_properties(${target} PROPERTIES INTERFACE_INCLUDE_DIRECTORIES "${present}")
endforeach()
