foreach(program ${vacation_programs})
  if(COMMAND build_lib_example)
    build_lib_example(
      NAME ${program}
      SOURCE_FILES ${program}.cc
      LIBRARIES_TO_LINK ${libvacation-queues} ${vacation_ns3_libraries}
    )
  else()
    add_executable(${program} ${program}.cc)
    target_link_libraries(${program} PRIVATE ns3::libvacation-queues)
    target_compile_options(${program} PRIVATE ${vacation_little_optimization})
    vacation_share_header(${program})
  endif()
endforeach()
