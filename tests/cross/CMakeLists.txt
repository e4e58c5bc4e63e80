# SPDX-License-Identifier: MIT
# lib/picture alone, which needs only headers from other libraries and so builds with a bare cross
# compiler. tests/cli/test_processors.py configures this folder as a project of its own.
cmake_minimum_required(VERSION 3.25)
if(CMAKE_SOURCE_DIR STREQUAL CMAKE_CURRENT_SOURCE_DIR)
  project(epd_cross LANGUAGES CXX)
  set(CMAKE_CXX_STANDARD 20)
  set(CMAKE_CXX_EXTENSIONS OFF)
  add_compile_options(-Wall -Wextra -Werror -Wno-psabi -Wno-subobject-linkage
                      -Wno-missing-field-initializers)
  add_link_options(-static)
  set(base ../../userland/lib/base)
  add_library(epd_base STATIC ${base}/error.cpp ${base}/format.cpp ${base}/heap.cpp)
  target_include_directories(epd_base PUBLIC ../../userland/include ../../userland/lib)
  set_target_properties(epd_base PROPERTIES EPD_LAYERS base)
  target_compile_definitions(epd_base PRIVATE FMT_HEADER_ONLY)
  include(../../tools/cmake/layers.cmake)
  add_subdirectory(../../userland/lib/picture picture)
endif()

foreach(name digests marked)
  add_executable(picture_${name} ${name}.cpp)
  target_link_libraries(picture_${name} PRIVATE epd_picture)
  target_include_directories(picture_${name} PRIVATE ../unit)
endforeach()
