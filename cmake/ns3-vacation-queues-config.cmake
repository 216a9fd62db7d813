# Defines the target ns3::libvacation-queues.
include(${CMAKE_CURRENT_LIST_DIR}/find-ns3.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/targets.cmake)
