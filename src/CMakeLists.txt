add_library(mloga STATIC
  runtime/array.cpp runtime/context.cpp runtime/limits.cpp runtime/machine.cpp runtime/scheduler.cpp
  runtime/small_sort.cpp runtime/sort.cpp runtime/topology.cpp
  graph/builder.cpp graph/colouring.cpp graph/digraph.cpp graph/edge_collector.cpp graph/generate.cpp graph/graph.cpp
  graph/level.cpp graph/permutation.cpp graph/transpose.cpp
  bv/codes.cpp bv/decoder.cpp bv/encoder.cpp
  metrics/measures.cpp metrics/score.cpp
  coarsening/algebraic_distance.cpp coarsening/coarsen.cpp coarsening/interpolation.cpp coarsening/seeds.cpp
  coarsening/triple_product.cpp
  refinement/chain_graph.cpp refinement/far_moves.cpp refinement/gap_lists.cpp refinement/gap_moves.cpp
  refinement/landing.cpp refinement/layout.cpp refinement/node_by_node.cpp refinement/one_node.cpp
  refinement/relaxation.cpp refinement/runs.cpp refinement/stretch.cpp refinement/windows.cpp
  solver/exact.cpp solver/gap_stages.cpp solver/multiscale.cpp solver/refine.cpp solver/repeat_cycle.cpp
  solver/settings.cpp solver/v_cycle.cpp
  baselines/bisection.cpp baselines/breadth_first.cpp baselines/llp.cpp baselines/minla.cpp baselines/row_orders.cpp
  baselines/shingle.cpp baselines/spectral.cpp
  api/order.cpp
  io/arc_lines.cpp io/cells.cpp io/compression.cpp io/dialect.cpp io/dimacs.cpp io/edge_lines.cpp io/edge_list.cpp
  io/encoding.cpp io/fault.cpp io/header_row.cpp io/matrix_market.cpp io/metis.cpp io/name_table.cpp io/names.cpp
  io/node_values.cpp io/numbering.cpp io/output_file.cpp io/read_graph.cpp io/source.cpp io/text_reader.cpp
  io/webgraph.cpp io/write_graph.cpp io/write_order.cpp)
add_library(mloga::mloga ALIAS mloga)
mloga_build_flags(mloga)
set_target_properties(mloga PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_compile_options(mloga PRIVATE -fno-semantic-interposition)
target_compile_features(mloga PUBLIC cxx_std_20)
target_include_directories(mloga PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(mloga
  PUBLIC Eigen3::Eigen
  PRIVATE TBB::tbb OpenMP::OpenMP_CXX PkgConfig::mloga_hwloc hwy::hwy hwy::hwy_contrib fmt::fmt
          ZLIB::ZLIB BZip2::BZip2 LibLZMA::LibLZMA PkgConfig::mloga_zstd)

if(NOT MLOGA_BUILD_CLI)
  return()
endif()

find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(PNG REQUIRED)
find_path(MLOGA_STB_DIR stb_easy_font.h PATH_SUFFIXES stb REQUIRED)

add_executable(mloga_cli
  cli/apply.cpp cli/arguments.cpp cli/command.cpp cli/compare.cpp cli/comparison.cpp cli/comparison_page.cpp
  cli/compress.cpp cli/console.cpp cli/convert.cpp cli/decompress.cpp cli/generate.cpp cli/main.cpp cli/order.cpp
  cli/picture.cpp cli/plot.cpp cli/report.cpp cli/scale.cpp cli/scaling_chart.cpp cli/scaling_study.cpp cli/score.cpp
  cli/solve.cpp cli/text.cpp)
mloga_build_flags(mloga_cli)
set_target_properties(mloga_cli PROPERTIES OUTPUT_NAME mloga)
target_compile_definitions(mloga_cli PRIVATE MLOGA_VERSION="${PROJECT_VERSION}")
target_compile_options(mloga_cli PRIVATE $<$<CONFIG:Release>:-O1>)  # no hot loops here, and it builds sooner
target_include_directories(mloga_cli SYSTEM PRIVATE ${MLOGA_STB_DIR})
target_link_libraries(mloga_cli PRIVATE mloga::mloga CLI11::CLI11 nlohmann_json::nlohmann_json PNG::PNG fmt::fmt)
