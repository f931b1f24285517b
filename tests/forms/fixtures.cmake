# These tests are in Python, whose libraries write the files independently of our readers.
file(GLOB form_tests CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/*_test.py)
foreach(script IN LISTS form_tests)
  cmake_path(GET script STEM name)
  add_test(NAME Forms.${name}
           COMMAND ${CMAKE_COMMAND} -E env PYTHONPATH=${PROJECT_SOURCE_DIR}/bench
                   RNGSCOPE=$<TARGET_FILE:rngscope> RNGSCOPE_SANITIZERS=${RNGSCOPE_SANITIZERS}
                   /usr/bin/python3 -B ${script})
  set_tests_properties(Forms.${name} PROPERTIES TIMEOUT 2400 COST 30)  # Started first.
endforeach()
