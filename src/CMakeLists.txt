file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS *.cpp)
file(GLOB_RECURSE program_sources CONFIGURE_DEPENDS cli/*.cpp)
list(REMOVE_ITEM library_sources ${program_sources})

add_library(mloga STATIC ${library_sources})
add_library(mloga::mloga ALIAS mloga)
mloga_build_flags(mloga)
# After a precompiled header, GCC 12 fails on the kernels' AVX-512 intrinsics in an unoptimised build.
if(CMAKE_CXX_COMPILER_ID MATCHES Clang)
  mloga_precompile(mloga)
endif()
set_target_properties(mloga PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_compile_options(mloga PRIVATE -fno-semantic-interposition)
target_compile_features(mloga PUBLIC cxx_std_20)
target_include_directories(mloga PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(mloga
  PUBLIC Eigen3::Eigen
  PRIVATE TBB::tbb OpenMP::OpenMP_CXX PkgConfig::mloga_libraries hwy::hwy hwy::hwy_contrib fmt::fmt
          ZLIB::ZLIB BZip2::BZip2 LibLZMA::LibLZMA)

if(NOT MLOGA_BUILD_CLI)
  return()
endif()

find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
pkg_check_modules(mloga_drawing REQUIRED IMPORTED_TARGET pangocairo cairo)

list(FILTER program_sources EXCLUDE REGEX cairo_canvas)
add_library(mloga_canvas MODULE cli/drawing/cairo_canvas.cpp)
mloga_build_flags(mloga_canvas)
set_target_properties(mloga_canvas PROPERTIES PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_compile_features(mloga_canvas PRIVATE cxx_std_20)
target_link_libraries(mloga_canvas PRIVATE PkgConfig::mloga_drawing)

add_executable(mloga_cli ${program_sources})
mloga_build_flags(mloga_cli)
mloga_precompile(mloga_cli)
add_dependencies(mloga_cli mloga_canvas)
file(RELATIVE_PATH modules_from_program ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR}/mloga)
set_target_properties(mloga_cli PROPERTIES
  OUTPUT_NAME mloga BUILD_RPATH ${PROJECT_BINARY_DIR} INSTALL_RPATH $ORIGIN/${modules_from_program})
target_compile_definitions(mloga_cli PRIVATE
  MLOGA_VERSION="${PROJECT_VERSION}" MLOGA_CANVAS="$<TARGET_FILE_NAME:mloga_canvas>")
target_compile_options(mloga_cli PRIVATE $<$<CONFIG:Release>:-O1>)  # no hot loops here, and it builds sooner
target_link_libraries(mloga_cli PRIVATE mloga::mloga CLI11::CLI11 nlohmann_json::nlohmann_json fmt::fmt ${CMAKE_DL_LIBS})
