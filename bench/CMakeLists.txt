find_package(benchmark REQUIRED)

# One program per file: bench/battery.cpp gives build/bench/battery, target bench_battery.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS sources)
  cmake_path(GET source STEM name)
  add_executable(bench_${name} ${source})
  set_target_properties(bench_${name} PROPERTIES OUTPUT_NAME ${name})
  target_link_libraries(bench_${name}
    PRIVATE rngscope::workflows benchmark::benchmark fmt::fmt TBB::tbb PkgConfig::FPLLL
            PkgConfig::GMPXX)
  rngscope_configure_target(bench_${name})
endforeach()
