# Built here too, so that the compiler's warnings and the linter cover it.
add_executable(example_engine_test ${PROJECT_SOURCE_DIR}/examples/googletest/engine_test.cpp)
target_link_libraries(example_engine_test PRIVATE rngscope::rngscope GTest::gtest_main)
rngscope_configure_target(example_engine_test)
