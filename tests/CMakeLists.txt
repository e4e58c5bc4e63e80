# SPDX-License-Identifier: MIT
find_package(GTest REQUIRED)

add_custom_target(unit_tests)

epd_headers(tests <filesystem> <random> <fmt/core.h> <gmock/gmock.h> <gtest/gtest.h>)
find_package(fmt REQUIRED)
target_link_libraries(epd_headers_tests PRIVATE fmt::fmt GTest::gmock)
target_compile_definitions(epd_headers_tests PRIVATE _FILE_OFFSET_BITS=64)
target_compile_options(epd_headers_tests PRIVATE -O0 -fPIC)

# epd_unit_tests(NAME USES... [SHARDS N]): the current folder as one GoogleTest program, which ctest
# runs in N parts.
function(epd_unit_tests name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" SHARDS "")
  if(NOT arg_SHARDS)
    set(arg_SHARDS 1)
  endif()
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  add_executable(test_${name} ${sources})
  target_link_libraries(test_${name} PRIVATE ${arg_UNPARSED_ARGUMENTS} GTest::gmock GTest::gtest_main)
  target_include_directories(test_${name} PRIVATE ${PROJECT_SOURCE_DIR}/tests/unit)
  target_compile_definitions(test_${name} PRIVATE EPD_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  # Test bodies are slow to optimise and quick to run.
  target_compile_options(test_${name} PRIVATE -O0 -fPIC)
  target_precompile_headers(test_${name} REUSE_FROM epd_headers_tests)
  set_target_properties(test_${name} PROPERTIES
                        RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
  set(environment GTEST_TOTAL_SHARDS=${arg_SHARDS})
  if(IS_DIRECTORY /dev/shm)
    # The fault tests sync thousands of small files.
    list(APPEND environment TMPDIR=/dev/shm)
  endif()
  math(EXPR last "${arg_SHARDS} - 1")
  foreach(shard RANGE ${last})
    add_test(NAME ${name}.${shard} COMMAND test_${name} --gtest_brief=1)
    set_tests_properties(${name}.${shard} PROPERTIES LABELS unit
                         ENVIRONMENT "${environment};GTEST_SHARD_INDEX=${shard}")
  endforeach()
  add_dependencies(unit_tests test_${name})
endfunction()

add_subdirectory(guest/programs)

file(GLOB suites CONFIGURE_DEPENDS unit/*/CMakeLists.txt)
foreach(suite IN LISTS suites)
  cmake_path(GET suite PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()
add_subdirectory(bench/pictures)
add_subdirectory(bench/python)
add_subdirectory(bench/refresh)
add_subdirectory(fuzz)
add_subdirectory(cross)
