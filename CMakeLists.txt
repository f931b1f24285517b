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
rngscope_add_layer(core PRIVATE PkgConfig::GMPXX)
rngscope_add_layer(generators USES core
                   PRIVATE Boost::headers Eigen3::Eigen hwy::hwy PkgConfig::GMPXX ${CMAKE_DL_LIBS})
rngscope_add_layer(analysis USES generators
                   PRIVATE Boost::headers Eigen3::Eigen hwy::hwy hwy::hwy_contrib TBB::tbb
                           PkgConfig::FPLLL PkgConfig::GMPXX)
rngscope_add_layer(tests_stat USES analysis
                   PRIVATE Boost::headers Eigen3::Eigen hwy::hwy hwy::hwy_contrib TBB::tbb)
rngscope_add_layer(reports USES core PRIVATE nlohmann_json::nlohmann_json)
rngscope_add_layer(workflows USES tests_stat reports
                   PRIVATE nlohmann_json::nlohmann_json tomlplusplus::tomlplusplus TBB::tbb)
rngscope_add_layer(cli USES workflows PRIVATE CLI11::CLI11 TBB::tbb)
set_property(SOURCE core/version.cpp PROPERTY COMPILE_DEFINITIONS
             RNGSCOPE_VERSION="${PROJECT_VERSION}")

add_executable(rngscope cli/main.cpp)
target_link_libraries(rngscope PRIVATE rngscope::cli)
rngscope_configure_target(rngscope)

include(cmake/Mpi.cmake)

if(RNGSCOPE_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(RNGSCOPE_BUILD_BENCHMARKS)
  add_subdirectory(bench)
endif()
