cmake_minimum_required(VERSION 3.24)
project(neuristor VERSION 0.1.0 LANGUAGES CXX
  DESCRIPTION "Memristive spiking networks, from training to checked RTL")

option(NEURISTOR_PYTHON "Build the Python module, which needs nanobind" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")

# The compiler may not fuse a multiply and an add by itself: results must not depend on its choices.
add_compile_options(-Wall -Wextra -Wshadow -Wconversion -Wno-sign-conversion -Wno-missing-braces
  -ffp-contract=off)
# GCC 12 sees a use after free in Eigen's reallocation, where there is none.
add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-use-after-free>)

# The Python module links the library too. Nothing replaces its functions, so they may be inlined.
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
add_compile_options(-fno-semantic-interposition)

include(cmake/sanitize.cmake)
include(cmake/dependencies.cmake)
find_package(CLI11 REQUIRED)
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI COMPONENTS CXX)
pkg_check_modules(systemc REQUIRED IMPORTED_TARGET systemc)

include(CheckCXXCompilerFlag)
include(GNUInstallDirs)
include(CTest)
include(cmake/library.cmake)
include(cmake/share.cmake)

add_subdirectory(model)
add_subdirectory(sim)
if(BUILD_TESTING)
  add_subdirectory(tb)
endif()
include(cmake/packages.cmake)
