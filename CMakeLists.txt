cmake_minimum_required(VERSION 3.25)
project(rngscope VERSION 1.0.0 LANGUAGES C CXX
        DESCRIPTION "Statistical test battery and random number generator analyzer")

option(RNGSCOPE_BUILD_TESTS "Build the test suite" OFF)
option(RNGSCOPE_BUILD_BENCHMARKS "Build the benchmarks" OFF)
option(RNGSCOPE_WARNINGS_AS_ERRORS "Treat compiler warnings as errors" OFF)
set(RNGSCOPE_SANITIZERS "" CACHE STRING "Value for -fsanitize, such as address,undefined")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

include(GNUInstallDirs)
include(cmake/Dependencies.cmake)
include(cmake/Targets.cmake)

# Each layer sees the headers of the layers it names, and no others.
set(mathematics Boost::headers Eigen3::Eigen)
rngscope_add_layer(core LINKS PkgConfig::GMPXX)
rngscope_add_layer(generators USES core HEADERS ${mathematics}
                   LINKS hwy::hwy PkgConfig::GMPXX ${CMAKE_DL_LIBS})
target_include_directories(rngscope_generators PRIVATE include)  # For the plugin interface.
rngscope_add_layer(analysis USES generators HEADERS ${mathematics}
                   LINKS hwy::hwy hwy::hwy_contrib TBB::tbb PkgConfig::FPLLL PkgConfig::GMPXX)
rngscope_add_layer(tests_stat USES analysis HEADERS ${mathematics}
                   LINKS hwy::hwy hwy::hwy_contrib TBB::tbb)
rngscope_gather_headers(tests_stat streaming streaming_tests.hpp)
rngscope_add_layer(reports USES core HEADERS nlohmann_json::nlohmann_json)
rngscope_add_layer(workflows USES tests_stat reports HEADERS nlohmann_json::nlohmann_json
                   LINKS tomlplusplus::tomlplusplus TBB::tbb)
rngscope_add_layer(cli USES workflows HEADERS CLI11::CLI11 LINKS TBB::tbb)
# These hold no hot loop, and take half as long to compile with less optimisation.
foreach(layer reports workflows cli)
  target_compile_options(rngscope_${layer} PRIVATE $<$<CONFIG:Release>:-O1> $<$<CONFIG:Debug>:-O0>)
endforeach()
set_property(SOURCE core/version.cpp PROPERTY COMPILE_DEFINITIONS
             RNGSCOPE_VERSION="${PROJECT_VERSION}")

# What other projects link.
add_library(rngscope_library INTERFACE)
add_library(rngscope::rngscope ALIAS rngscope_library)
set_target_properties(rngscope_library PROPERTIES EXPORT_NAME rngscope)
target_include_directories(rngscope_library
                           INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_link_libraries(rngscope_library INTERFACE rngscope_tests_stat rngscope_reports)

add_executable(rngscope cli/main.cpp)
target_link_libraries(rngscope PRIVATE rngscope::cli)
rngscope_configure_target(rngscope)

if(PROJECT_IS_TOP_LEVEL)
  include(cmake/Mpi.cmake)
  include(cmake/Install.cmake)
else()
  # A parent project builds only the parts that it uses.
  set_target_properties(rngscope rngscope_cli rngscope_workflows PROPERTIES EXCLUDE_FROM_ALL ON)
endif()

if(RNGSCOPE_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(RNGSCOPE_BUILD_BENCHMARKS)
  add_subdirectory(bench)
endif()
