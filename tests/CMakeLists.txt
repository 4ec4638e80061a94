find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
include(GoogleTest)

function(mloga_test name)
  add_executable(${name} support.cpp ${ARGN})
  mloga_build_flags(${name})
  mloga_precompile(${name} <random> <gtest/gtest.h>)
  target_include_directories(${name} PRIVATE .)
  target_compile_options(${name} PRIVATE -O1)
  # UBSan is for the library's code. On the tests' own, it would take half the time of their build.
  if(MLOGA_SANITIZE MATCHES undefined)
    target_compile_options(${name} PRIVATE -fno-sanitize=undefined)
  endif()
  target_compile_definitions(${name} PRIVATE MLOGA_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_link_libraries(${name} PRIVATE mloga::mloga GTest::gtest_main rapidcheck hwy::hwy fmt::fmt TBB::tbb)
endfunction()

# ThreadSanitizer cannot see into TBB, but it can see into LLVM's OpenMP runtime.
if(MLOGA_SANITIZE STREQUAL "thread")
  mloga_test(mloga_tests api/determinism_test.cpp io/edge_list_test.cpp)
  gtest_discover_tests(mloga_tests TEST_FILTER "*openmp_7:*OnManyThreads" NO_PRETTY_VALUES DISCOVERY_MODE PRE_TEST
                       PROPERTIES ENVIRONMENT "TSAN_OPTIONS=ignore_noninstrumented_modules=1")
  return()
endif()

file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS *_test.cpp)
mloga_test(mloga_tests ${test_sources})
gtest_discover_tests(mloga_tests NO_PRETTY_VALUES DISCOVERY_MODE PRE_TEST PROPERTIES TIMEOUT 300)
add_test(NAME Scheduler.UnderOmpProcBind COMMAND mloga_tests --gtest_filter=Scheduler.*)
set_tests_properties(Scheduler.UnderOmpProcBind PROPERTIES ENVIRONMENT OMP_PROC_BIND=true TIMEOUT 60)

if(MLOGA_BUILD_CLI)
  find_package(Python3 REQUIRED COMPONENTS Interpreter)
  add_library(kill_at_rename MODULE cli/kill_at_rename.cpp)
  mloga_build_flags(kill_at_rename)
  file(GLOB scripts CONFIGURE_DEPENDS archive/test_*.py cli/test_*.py release/test_*.py)
  foreach(script ${scripts})
    cmake_path(GET script STEM module)
    cmake_path(GET script PARENT_PATH folder)
    string(REPLACE test_ cli. name ${module})
    add_test(NAME ${name} COMMAND Python3::Interpreter -B -m unittest ${module} WORKING_DIRECTORY ${folder})
    set_tests_properties(${name} PROPERTIES TIMEOUT 600 ENVIRONMENT
      "MLOGA=$<TARGET_FILE:mloga_cli>;MLOGA_SANITIZE=${MLOGA_SANITIZE};PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR}/cli")
    set_property(TEST ${name} APPEND PROPERTY ENVIRONMENT KILL_AT_RENAME=$<TARGET_FILE:kill_at_rename>)
  endforeach()
endif()

if(MLOGA_BUILD_PYTHON AND MLOGA_BUILD_CLI)
  add_test(NAME python COMMAND Python::Interpreter -B -m pytest -q -p no:cacheprovider ${PROJECT_SOURCE_DIR}/python/tests)
  set_tests_properties(python PROPERTIES TIMEOUT 600
    ENVIRONMENT "MLOGA=$<TARGET_FILE:mloga_cli>;PYTHONPATH=${PROJECT_BINARY_DIR}/python")
endif()
