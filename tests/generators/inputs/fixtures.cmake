# The example plugin, and one build of faulty_plugin.c for each fault.
function(add_test_plugin name source)
  add_library(${name} MODULE ${source})
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/include)
  target_compile_definitions(${name} PRIVATE ${ARGN})
  set_target_properties(${name} PROPERTIES PREFIX "")
  add_dependencies(test_generators_inputs ${name})
endfunction()

add_test_plugin(splitmix_plugin ${PROJECT_SOURCE_DIR}/examples/plugin/splitmix.c)
set(faulty ${CMAKE_CURRENT_LIST_DIR}/faulty_plugin.c)
add_test_plugin(out_of_range_plugin ${faulty} VERSION=RNGSCOPE_PLUGIN_ABI_VERSION)
add_test_plugin(future_plugin ${faulty} VERSION=99)
add_test_plugin(no_entry_plugin ${faulty} VERSION=1 rngscope_plugin_entry=another_name)
