include(${CMAKE_CURRENT_LIST_DIR}/mlogaDependencies.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/mlogaTargets.cmake)
