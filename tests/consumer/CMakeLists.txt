# A project that uses mloga: from a git URL if MLOGA_URL is set, and otherwise as installed.
cmake_minimum_required(VERSION 3.25)
project(consumer LANGUAGES CXX)

if(MLOGA_URL)
  include(FetchContent)
  FetchContent_Declare(mloga GIT_REPOSITORY ${MLOGA_URL} GIT_TAG ${MLOGA_TAG})
  FetchContent_MakeAvailable(mloga)
else()
  find_package(mloga REQUIRED)
endif()
if(TARGET mloga_tests OR TARGET mloga_cli)
  message(FATAL_ERROR "mloga added more than its library")
endif()

add_executable(consumer main.cpp)
target_link_libraries(consumer PRIVATE mloga::mloga)
# main.cpp has an unused variable, so this fails if mloga's warning flags leak.
target_compile_options(consumer PRIVATE -Werror)
