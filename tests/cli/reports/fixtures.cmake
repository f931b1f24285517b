if(TARGET rngscope-mpi)
  add_dependencies(test_cli_reports rngscope-mpi)
endif()

# The example has a build of its own, which a test runs; this keeps it under our warnings too.
add_executable(ci_gate_emit ${PROJECT_SOURCE_DIR}/examples/ci-gate/emit.cpp)
rngscope_configure_target(ci_gate_emit)
add_dependencies(test_cli_reports ci_gate_emit)

add_library(unruly_plugin MODULE ${CMAKE_CURRENT_LIST_DIR}/unruly_plugin.c)
target_include_directories(unruly_plugin PRIVATE ${PROJECT_SOURCE_DIR}/include)
set_target_properties(unruly_plugin PROPERTIES PREFIX "")
add_dependencies(test_cli_reports unruly_plugin)
