# SPDX-License-Identifier: MIT
cmake_minimum_required(VERSION 3.25)
project(epd VERSION 0.1.0 DESCRIPTION "SPI e-paper panels as Linux displays" LANGUAGES CXX)

option(EPD_TESTS "Build the tests, the benchmarks and the virtual board" OFF)
option(EPD_FUZZ "With EPD_TESTS and clang: link the fuzz targets" OFF)
option(EPD_STATIC "Link epdctl and epdd statically" OFF)
option(EPD_WERROR "Treat warnings as errors, and check the patterns of messages" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
if(PROJECT_IS_TOP_LEVEL)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
  endif()
endif()

# In a unit of many sources, GCC takes each for a header when it checks linkage.
add_compile_options(-Wall -Wextra -Wshadow -Wno-missing-field-initializers
                    "$<$<COMPILE_LANG_AND_ID:CXX,GNU>:-Wno-psabi;-Wno-subobject-linkage>"
                    $<$<BOOL:${EPD_WERROR}>:-Werror>)

set(epd_fmt fmt::fmt)
if(EPD_STATIC)
  set(CMAKE_FIND_LIBRARY_SUFFIXES .a)
  set(PKG_CONFIG_ARGN --static CACHE STRING "" FORCE)
  string(APPEND CMAKE_EXE_LINKER_FLAGS " -static")
  # Debian has no static libfmt.
  set(epd_fmt fmt::fmt-header-only)
endif()

include(GNUInstallDirs)
include(tools/cmake/layers.cmake)
add_subdirectory(userland)
if(PROJECT_IS_TOP_LEVEL)
  add_subdirectory(dts-overlays)
  add_subdirectory(tools/packaging)
  add_subdirectory(tools/virtual-board)
endif()

if(EPD_TESTS)
  enable_language(C)
  enable_testing()
  add_subdirectory(tests)
endif()
