cmake_minimum_required(VERSION 3.25)
project(engine_test LANGUAGES CXX)

set(RNGSCOPE_GIT_URL "" CACHE STRING "Build rngscope from this repository, not the installed one")
if(RNGSCOPE_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(rngscope GIT_REPOSITORY ${RNGSCOPE_GIT_URL} GIT_TAG main)
  FetchContent_MakeAvailable(rngscope)
else()
  find_package(rngscope 1.0 REQUIRED)
endif()
find_package(GTest REQUIRED)

add_executable(engine_test engine_test.cpp)
target_link_libraries(engine_test PRIVATE rngscope::rngscope GTest::gtest_main)

enable_testing()
add_test(NAME engine_test COMMAND engine_test)
