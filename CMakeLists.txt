# Builds the module on its own against an installed ns-3, or inside an ns-3 tree's contrib/.
set(vacation_version 0.3.0)
set(vacation_root ${CMAKE_CURRENT_LIST_DIR})

if(COMMAND build_lib)
  include(cmake/in-tree.cmake)
  # ns-3 reads a module's dependencies from the text of this file:
  # ${libcore} ${libnetwork} ${libinternet} ${libapplications} ${libpoint-to-point}
  # ${libtraffic-control} ${libenergy} ${libstats}
else()
  cmake_minimum_required(VERSION 3.21)
  project(
    ns3-vacation-queues VERSION ${vacation_version} LANGUAGES C CXX
    DESCRIPTION "ns-3 module for servers that take vacations, with their queueing models"
  )
  include(cmake/standalone.cmake)
  include(cmake/install.cmake)
endif()
