cmake_minimum_required(VERSION 3.18)
project(bifmap VERSION 0.1.0 LANGUAGES C
        DESCRIPTION "Bifurcations of discrete-time maps, to full precision")

option(BIFMAP_TESTS "Build the tests, if cmocka is installed" ON)
option(BIFMAP_STRICT "Treat compiler warnings as errors" OFF)
option(BIFMAP_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(BIFMAP_ARB "Build the prover, if Arb is installed" ON)
option(BIFMAP_FUZZ "Link the fuzz targets with libFuzzer; see tests/fuzz/run" OFF)
option(BIFMAP_STATIC "Link the program to static libraries where there are any" ON)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
list(APPEND CMAKE_MODULE_PATH "${PROJECT_SOURCE_DIR}/cmake")

# The build tree has the layout of an installation, so that both find their plugins the same way.
set(CMAKE_INSTALL_LIBDIR lib CACHE STRING "Folder for libraries, relative to the prefix")
include(GNUInstallDirs)
set(BIFMAP_PLUGIN_DIR "${CMAKE_INSTALL_LIBDIR}/bifmap/plugins")

include(Dependencies)
include(BifmapPlugin)

add_subdirectory(core)
add_subdirectory(plugins)
include(Packaging)
if(BIFMAP_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
