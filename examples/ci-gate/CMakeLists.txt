cmake_minimum_required(VERSION 3.22)
project(ci_gate_example LANGUAGES CXX)

add_executable(emit emit.cpp)
target_compile_features(emit PRIVATE cxx_std_17)

find_program(RNGSCOPE rngscope REQUIRED)
set(check ${CMAKE_COMMAND} -E env EMIT=$<TARGET_FILE:emit>
          ${RNGSCOPE} check ${PROJECT_SOURCE_DIR}/rngscope.toml)

enable_testing()
add_test(NAME generator_quality
         COMMAND ${check} --junit rngscope.xml --markdown rngscope.md --html rngscope.html)

# After a change that is intended: cmake --build build --target update-baseline
add_custom_target(update-baseline COMMAND ${check} --update VERBATIM)
add_dependencies(update-baseline emit)
