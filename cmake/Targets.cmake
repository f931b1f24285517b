# Language level, warnings and sanitizers, for every target of the project.
function(rngscope_configure_target target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS ON POSITION_INDEPENDENT_CODE ON)
  # Fused multiply-adds would make results depend on the SIMD target.
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow -ffp-contract=off
                                           -fno-semantic-interposition)
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    # GCC 12 raises these inside libstdc++ and its own intrinsics headers.
    target_compile_options(${target} PRIVATE -Wno-restrict -Wno-maybe-uninitialized)
  endif()
  # Designated initialisers leave the other fields at their defaults on purpose.
  target_compile_options(${target} PRIVATE -Wno-missing-field-initializers)
  # Highway leaves out its newest AVX-512 target unless asked; SSSE3 adds only build time.
  target_compile_definitions(${target} PRIVATE HWY_WANT_AVX3_DL HWY_DISABLED_TARGETS=HWY_SSSE3)
  if(RNGSCOPE_WARNINGS_AS_ERRORS)
    target_compile_options(${target} PRIVATE -Werror)
  endif()
  if(RNGSCOPE_SANITIZERS)
    target_compile_options(${target} PRIVATE -fsanitize=${RNGSCOPE_SANITIZERS}
                                             -fno-sanitize-recover=all -fno-omit-frame-pointer)
    target_link_options(${target} PUBLIC -fsanitize=${RNGSCOPE_SANITIZERS})
  endif()
endfunction()

# Makes the static library rngscope::FOLDER from every source in FOLDER but its programs' mains.
# The folder is reachable as "rngscope/FOLDER/..." through an include directory of its own, so an
# include that goes against the layering does not compile. HEADERS are header-only dependencies,
# which programs that link the installed library do not need.
function(rngscope_add_layer folder)
  cmake_parse_arguments(PARSE_ARGV 1 ARG "" "" "USES;HEADERS;LINKS")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/${folder}/*.cpp)
  list(FILTER sources EXCLUDE REGEX "[/_]main\\.cpp$")
  set(include_root ${PROJECT_BINARY_DIR}/include/${folder})
  file(MAKE_DIRECTORY ${include_root}/rngscope)
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${folder} ${include_root}/rngscope/${folder} SYMBOLIC)

  set(target rngscope_${folder})
  add_library(${target} STATIC ${sources})
  add_library(rngscope::${folder} ALIAS ${target})
  set_target_properties(${target} PROPERTIES EXPORT_NAME ${folder})
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${include_root}>
                                              $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  list(TRANSFORM ARG_USES PREPEND rngscope_)
  list(TRANSFORM ARG_HEADERS REPLACE ".+" "$<BUILD_INTERFACE:\\0>")
  target_link_libraries(${target} PUBLIC ${ARG_USES} PRIVATE fmt::fmt ${ARG_HEADERS} ${ARG_LINKS})
  rngscope_configure_target(${target})
endfunction()

# Writes "rngscope/NAME" for the layer FOLDER, which includes every header of its SUBFOLDER.
function(rngscope_gather_headers folder subfolder name)
  file(GLOB lines CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}
       ${PROJECT_SOURCE_DIR}/${folder}/${subfolder}/*.hpp)
  list(TRANSFORM lines REPLACE ".+" "#include \"rngscope/\\0\"\n")
  list(JOIN lines "" includes)
  file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/include/${folder}/rngscope/${name}
       CONTENT "#pragma once\n\n${includes}")
endfunction()
