# SPDX-License-Identifier: MIT

# Most of a compiler's time goes on headers, so a folder is one translation unit.
if(NOT DEFINED CMAKE_UNITY_BUILD)
  set(CMAKE_UNITY_BUILD ON)
endif()
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)
# Some libraries bring this flag, and a precompiled header serves only units that agree on it.
add_compile_options(-pthread)
set(epd_check_includes ${CMAKE_CURRENT_LIST_DIR}/check_includes.cmake)

# A fused multiply-add rounds differently, and every machine must make the same frames.
add_compile_options(-ffp-contract=off -fno-math-errno)
# Plain ar loads every compiler's plugin first, which takes longer than its work.
if(CMAKE_CXX_COMPILER_AR)
  set(CMAKE_CXX_ARCHIVE_CREATE "\"${CMAKE_CXX_COMPILER_AR}\" qcs <TARGET> <OBJECTS>")
  set(CMAKE_CXX_ARCHIVE_APPEND "${CMAKE_CXX_ARCHIVE_CREATE}")
  set(CMAKE_CXX_ARCHIVE_FINISH "")
endif()

# epd_flavour(TARGET hot|warm|cold): code that users wait for as it loops over pixels is hot, and
# other such loops are warm. The rest spends its time waiting, and is compiled for a quick build.
# Only a Release build has its optimisation changed.
function(epd_flavour target flavour)
  set(level_hot -O3)
  set(level_warm -O1)
  set(level_cold -Og)
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    # Those passes of -Og that take longest for the least gain.
    list(APPEND level_cold -fno-cprop-registers -fno-forward-propagate -fno-guess-branch-probability
         -fno-shrink-wrap -fno-split-wide-types -fno-thread-jumps -fno-tree-dominator-opts
         -fno-tree-fre)
  endif()
  target_compile_options(${target} PRIVATE "$<$<CONFIG:Release>:${level_${flavour}}>")
  # A unit is a whole folder, so the linker must be able to drop the parts that a program lacks.
  target_compile_options(${target} PRIVATE -fPIC -ffunction-sections -fdata-sections)
  set(headers epd_headers_${flavour})
  if(flavour STREQUAL warm AND NOT TARGET ${headers})
    set(headers epd_headers_hot)
  endif()
  if(TARGET ${headers} AND NOT target STREQUAL headers)
    target_precompile_headers(${target} REUSE_FROM ${headers})
  endif()
endfunction()

# epd_headers(NAME HEADERS...): the target epd_headers_NAME, which only precompiles them.
function(epd_headers name)
  file(CONFIGURE OUTPUT headers_${name}.cpp CONTENT "")
  add_library(epd_headers_${name} OBJECT ${CMAKE_CURRENT_BINARY_DIR}/headers_${name}.cpp)
  target_precompile_headers(epd_headers_${name} PRIVATE ${ARGN})
  # CMake wants a source. Nothing links it, so it is only preprocessed, and not linted.
  set_target_properties(epd_headers_${name} PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
  set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/headers_${name}.cpp PROPERTIES
                              SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS -E)
endfunction()

# Lets the current folder include from the given layers, from those that they use, and from no other.
function(epd_uses target scope)
  cmake_path(GET CMAKE_CURRENT_SOURCE_DIR FILENAME allowed)
  foreach(layer IN LISTS ARGN)
    if(NOT TARGET epd_${layer})
      message(FATAL_ERROR "${target} cannot use ${layer}, which is no layer below it")
    endif()
    get_target_property(reached epd_${layer} EPD_LAYERS)
    list(APPEND allowed ${reached})
    target_link_libraries(${target} ${scope} epd_${layer})
  endforeach()
  list(REMOVE_DUPLICATES allowed)
  set_target_properties(${target} PROPERTIES EPD_LAYERS "${allowed}")

  file(GLOB_RECURSE files CONFIGURE_DEPENDS *.cpp *.hpp)
  add_custom_command(OUTPUT includes.checked DEPENDS ${files} ${epd_check_includes} VERBATIM
                     COMMAND ${CMAKE_COMMAND} -DFOLDER=${CMAKE_CURRENT_SOURCE_DIR}
                             "-DALLOWED=${allowed}" -P ${epd_check_includes}
                     COMMENT "Checking the includes of ${target}")
  target_sources(${target} PRIVATE includes.checked)
endfunction()

# epd_sources(TARGET [HOT|WARM] [PARTS FOLDERS...] [APART|COLD FILES...] [USES LAYERS...])
# gives a target the current folder's sources.
#   PARTS  Subfolders that join the folder's unit.
#   APART  Sources that are a second unit, to bound the compiler's memory.
#   COLD   Likewise, and cold whatever the rest is.
#   USES   As for epd_uses().
function(epd_sources target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "HOT;WARM" "" "PARTS;APART;COLD;USES")
  if(arg_HOT)
    epd_flavour(${target} hot)
  elseif(arg_WARM)
    epd_flavour(${target} warm)
  else()
    epd_flavour(${target} cold)
  endif()
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  list(TRANSFORM arg_PARTS APPEND /*.cpp)
  file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp ${arg_PARTS})
  list(REMOVE_ITEM sources ${arg_COLD})
  get_property(guests GLOBAL PROPERTY ${target}_guests)
  list(APPEND sources ${guests})
  target_sources(${target} PRIVATE ${sources})
  set_source_files_properties(${sources} PROPERTIES UNITY_GROUP all)
  if(arg_APART)
    set_source_files_properties(${arg_APART} PROPERTIES UNITY_GROUP apart)
  endif()
  if(arg_COLD)
    add_library(${target}_cold OBJECT ${arg_COLD})
    epd_flavour(${target}_cold cold)
    foreach(property INCLUDE_DIRECTORIES COMPILE_DEFINITIONS)
      set_property(TARGET ${target}_cold PROPERTY ${property} $<TARGET_PROPERTY:${target},${property}>)
    endforeach()
    target_sources(${target} PRIVATE $<TARGET_OBJECTS:${target}_cold>)
  endif()

  get_target_property(type ${target} TYPE)
  if(type STREQUAL STATIC_LIBRARY)
    epd_uses(${target} PUBLIC ${arg_USES})
  else()
    epd_uses(${target} PRIVATE ${arg_USES})
  endif()
endfunction()

# epd_layer(NAME ...): the current folder as the static library epd_NAME, as for epd_sources().
function(epd_layer name)
  add_library(epd_${name} STATIC)
  epd_sources(epd_${name} ${ARGN})
  target_link_options(epd_${name} INTERFACE LINKER:--gc-sections)
endfunction()

# epd_small_layer(NAME IN LAYER [API FILES...] USES LAYERS...): a layer that would spend most of a unit
# of its own on headers. It is compiled in the unit of LAYER, which comes later, and links what this one
# uses. The API files go to libepd's unit, so that no program loads a library for them.
function(epd_small_layer name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" IN "API;USES")
  add_library(epd_${name} INTERFACE)
  target_link_libraries(epd_${name} INTERFACE epd_${arg_IN})
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  list(TRANSFORM arg_API PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/)
  list(REMOVE_ITEM sources ${arg_API})
  set_property(GLOBAL APPEND PROPERTY epd_${arg_IN}_guests ${sources})
  set_property(GLOBAL APPEND PROPERTY epd_guests ${arg_API})
  epd_uses(epd_${name} INTERFACE ${arg_USES})
endfunction()
