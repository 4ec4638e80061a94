# Flags for the project's own targets. They are private, so no consumer inherits them.

if(MLOGA_SANITIZE)
  add_compile_options(-fsanitize=${MLOGA_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${MLOGA_SANITIZE})
  add_compile_definitions(MLOGA_SANITIZED)
endif()
if(MLOGA_SANITIZE MATCHES address)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
endif()
if(MLOGA_BUILD_FUZZERS)
  add_compile_options(-fsanitize=fuzzer-no-link)
  add_compile_definitions(FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION)
endif()

# Most files spend longer on these headers than on their own code. scripts/lint does without, so no include goes missing.
function(mloga_precompile target)
  target_precompile_headers(${target} PRIVATE
    <algorithm> <array> <atomic> <chrono> <cmath> <filesystem> <functional> <map> <memory> <numeric> <optional> <span>
    <string> <vector> <fmt/core.h> ${ARGN})
endfunction()

# Under CMAKE_UNITY_BUILD, as in the checks, each top folder of src is compiled as one file, and so are the tests.
# Kernels include themselves, and stay apart.
function(mloga_group_by_folder target)
  set_target_properties(${target} PROPERTIES
    UNITY_BUILD_MODE GROUP UNITY_BUILD_CODE_BEFORE_INCLUDE "// NOLINTNEXTLINE(bugprone-suspicious-include)")
  get_target_property(sources ${target} SOURCES)
  foreach(source ${sources})
    file(STRINGS ${source} is_kernel REGEX "hwy/foreach_target.h" LIMIT_COUNT 1)
    cmake_path(ABSOLUTE_PATH source)
    file(RELATIVE_PATH path ${PROJECT_SOURCE_DIR} ${source})
    string(REGEX MATCH "^(src/)?[a-z]+" folder ${path})
    if(NOT is_kernel)
      string(MAKE_C_IDENTIFIER "${folder}" group)
      set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
    endif()
  endforeach()
endfunction()

function(mloga_build_flags target)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/src)
  if(CMAKE_UNITY_BUILD)
    mloga_group_by_folder(${target})
  endif()
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wpedantic -Wshadow -Wnon-virtual-dtor -Woverloaded-virtual -Wno-missing-field-initializers
    $<$<BOOL:${MLOGA_WERROR}>:-Werror>
    # Nothing reads errno or the floating-point flags after arithmetic, and these let branches become selects.
    -fno-math-errno -fno-trapping-math)
  # The kernels keep vectors of a known size in rows of 16 lanes, which rules out the scalable instruction sets.
  target_compile_definitions(${target} PRIVATE
    "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")
  # That leaves NEON, which every ARM64 has, and GCC will not inline between its variants.
  if(CMAKE_SYSTEM_PROCESSOR MATCHES "aarch64|arm64")
    target_compile_definitions(${target} PRIVATE HWY_COMPILE_ONLY_STATIC)
    # Highway 1.0 still marks its functions with a variant, unless it is told that it could not choose among them.
    if(hwy_VERSION VERSION_LESS 1.1)
      target_compile_definitions(${target} PRIVATE TOOLCHAIN_MISS_SYS_AUXV_H)
    endif()
  endif()
endfunction()
