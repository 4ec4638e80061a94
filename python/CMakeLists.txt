find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module GLOBAL)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir OUTPUT_VARIABLE nanobind_ROOT
                OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

nanobind_add_module(_core NB_SUPPRESS_WARNINGS arrow.cpp core.cpp graphs.cpp
                    ../src/cli/arguments/words.cpp ../src/cli/arguments/suggestion.cpp)
mloga_build_flags(_core)
target_compile_definitions(_core PRIVATE MLOGA_VERSION="${PROJECT_VERSION}")
target_link_libraries(_core PRIVATE mloga::mloga fmt::fmt)

# This folder of the build is a package that PYTHONPATH can name.
set_target_properties(_core PROPERTIES LIBRARY_OUTPUT_DIRECTORY mloga)
file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/mloga)
file(GLOB modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} mloga/*.py)
foreach(module ${modules})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/${module} ${CMAKE_CURRENT_BINARY_DIR}/${module} SYMBOLIC)
endforeach()

if(SKBUILD)
  install(TARGETS _core DESTINATION mloga)
  install(TARGETS mloga_cli mloga_canvas DESTINATION mloga/bin)
  install(FILES _mloga_command.py DESTINATION .)
endif()
