# Finds the libraries besides ns-3. Sets vacation_missing, vacation_includes,
# vacation_definitions and vacation_libraries.
set(vacation_missing)
set(vacation_includes)
set(vacation_libraries)
set(vacation_definitions VACATION_VERSION="${vacation_version}"
                         VACATION_NS3_VERSION="${vacation_ns3_version}"
)

set(VACATION_WITHOUT "" CACHE STRING "Leave out these, even if found: wimax;json;mpi;pcap;zlib")
foreach(part ${VACATION_WITHOUT})
  if(NOT part MATCHES "^(wimax|json|mpi|pcap|zlib)$")
    message(FATAL_ERROR "VACATION_WITHOUT takes wimax, json, mpi, pcap and zlib, and not ${part}")
  endif()
endforeach()
if(wimax IN_LIST VACATION_WITHOUT)
  set(vacation_have_wimax OFF)
endif()

find_path(VACATION_EIGEN_DIR Eigen/Core PATH_SUFFIXES eigen3)
find_path(VACATION_BOOST_DIR boost/math/special_functions/gamma.hpp)
find_path(VACATION_JSON_DIR nlohmann/json.hpp)
find_path(VACATION_PCAP_DIR pcap/pcap.h)
find_library(VACATION_PCAP_LIBRARY pcap)
find_path(VACATION_ZLIB_DIR zlib.h)
find_library(VACATION_ZLIB_LIBRARY z)

if(VACATION_EIGEN_DIR)
  list(APPEND vacation_includes ${VACATION_EIGEN_DIR})
else()
  list(APPEND vacation_missing "Eigen (libeigen3-dev)")
endif()

if(VACATION_BOOST_DIR)
  list(APPEND vacation_includes ${VACATION_BOOST_DIR})
else()
  list(APPEND vacation_missing "Boost (libboost-dev)")
endif()
string(REPLACE ";" " and " vacation_missing "${vacation_missing}")

if(vacation_have_wimax)
  list(APPEND vacation_definitions VACATION_HAVE_WIMAX)
elseif(NOT vacation_missing)
  message(STATUS "vacation-queues: ns-3's wimax module is absent or disabled, so the WiMAX cell, "
                 "its sleep managers and its uplink scheduler are left out"
  )
endif()

if(VACATION_JSON_DIR AND NOT json IN_LIST VACATION_WITHOUT)
  list(APPEND vacation_includes ${VACATION_JSON_DIR})
  list(APPEND vacation_definitions VACATION_HAVE_JSON)
endif()

# Only MPI's C interface is used, but recent ns-3 trees do not enable the C language.
set(mpi_language CXX)
if(CMAKE_C_COMPILER_LOADED)
  set(mpi_language C)
endif()
find_package(MPI QUIET COMPONENTS ${mpi_language})
if(MPI_${mpi_language}_FOUND AND NOT mpi IN_LIST VACATION_WITHOUT)
  list(APPEND vacation_includes ${MPI_${mpi_language}_INCLUDE_DIRS})
  list(APPEND vacation_libraries ${MPI_${mpi_language}_LIBRARIES})
  list(APPEND vacation_definitions VACATION_HAVE_MPI)
endif()

if(VACATION_PCAP_DIR AND VACATION_PCAP_LIBRARY AND NOT pcap IN_LIST VACATION_WITHOUT)
  list(APPEND vacation_includes ${VACATION_PCAP_DIR})
  list(APPEND vacation_libraries ${VACATION_PCAP_LIBRARY})
  list(APPEND vacation_definitions VACATION_HAVE_PCAP)
endif()

if(VACATION_ZLIB_DIR AND VACATION_ZLIB_LIBRARY AND NOT zlib IN_LIST VACATION_WITHOUT)
  list(APPEND vacation_includes ${VACATION_ZLIB_DIR})
  list(APPEND vacation_libraries ${VACATION_ZLIB_LIBRARY})
  list(APPEND vacation_definitions VACATION_HAVE_ZLIB)
endif()
