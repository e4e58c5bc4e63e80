# SPDX-License-Identifier: MIT
# A project of somebody else's that uses libepd: installed, or fetched from EPD_URL.
cmake_minimum_required(VERSION 3.25)
project(outside C CXX)

if(EPD_URL)
  include(FetchContent)
  FetchContent_Declare(epd GIT_REPOSITORY ${EPD_URL} GIT_TAG origin/HEAD)
  FetchContent_MakeAvailable(epd)
else()
  find_package(epd 0.1 REQUIRED)
endif()

add_executable(half half.cpp)
target_link_libraries(half PRIVATE epd::epd)

add_executable(badge-c badge.c)
set_target_properties(badge-c PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF)
target_compile_options(badge-c PRIVATE -Wall -Wextra -pedantic-errors)
target_link_libraries(badge-c PRIVATE epd::epd)

add_executable(badge-cpp badge.cpp)
target_link_libraries(badge-cpp PRIVATE epd::epd)
