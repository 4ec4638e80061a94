find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
include(GoogleTest)

function(mloga_test name)
  add_executable(${name} support.cpp ${ARGN})
  mloga_build_flags(${name})
  target_compile_options(${name} PRIVATE -O1)
  target_compile_definitions(${name} PRIVATE MLOGA_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_link_libraries(${name} PRIVATE mloga::mloga GTest::gtest_main rapidcheck hwy::hwy fmt::fmt TBB::tbb)
endfunction()

# ThreadSanitizer cannot see into TBB, but it can see into LLVM's OpenMP runtime.
if(MLOGA_SANITIZE STREQUAL "thread")
  mloga_test(mloga_tests determinism_test.cpp edge_list_test.cpp)
  gtest_discover_tests(mloga_tests TEST_FILTER "*openmp_7:*OnManyThreads" NO_PRETTY_VALUES DISCOVERY_MODE PRE_TEST
                       PROPERTIES ENVIRONMENT "TSAN_OPTIONS=ignore_noninstrumented_modules=1")
  return()
endif()

mloga_test(mloga_tests
  runtime_test.cpp graph_test.cpp bv_test.cpp coarsening_test.cpp refinement_test.cpp gap_test.cpp solver_test.cpp
  baselines_test.cpp api_test.cpp determinism_test.cpp edge_list_test.cpp formats_test.cpp output_test.cpp
  round_trip_test.cpp reference_test.cpp)
gtest_discover_tests(mloga_tests NO_PRETTY_VALUES DISCOVERY_MODE PRE_TEST PROPERTIES TIMEOUT 600)
add_test(NAME Scheduler.UnderOmpProcBind COMMAND mloga_tests --gtest_filter=Scheduler.*)
set_tests_properties(Scheduler.UnderOmpProcBind PROPERTIES ENVIRONMENT OMP_PROC_BIND=true TIMEOUT 60)

if(MLOGA_BUILD_CLI)
  find_package(Python3 REQUIRED COMPONENTS Interpreter)
  foreach(topic ordering files safety reports manual)
    add_test(NAME cli.${topic} COMMAND Python3::Interpreter -B -m unittest test_${topic}
             WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/cli)
    set_tests_properties(cli.${topic} PROPERTIES
      ENVIRONMENT "MLOGA=$<TARGET_FILE:mloga_cli>;MLOGA_SANITIZE=${MLOGA_SANITIZE}")
  endforeach()
endif()
