# SPDX-License-Identifier: MIT
epd_layer(panel USES picture waveform)

include(${PROJECT_SOURCE_DIR}/tools/cmake/data.cmake)

# The files of userland/data/, with their comments blanked, as the entries of built_in_files().
file(GLOB files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/userland/data/*/*.toml)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${files})
set(entries "")
foreach(file IN LISTS files)
  cmake_path(GET file PARENT_PATH folder)
  cmake_path(GET folder FILENAME kind)
  cmake_path(GET file STEM id)
  file(READ ${file} text)
  epd_data_list(${file} aliases)
  epd_data_list(${file} inky_variants)
  string(TOLOWER " ${aliases} \", \" ${inky_variants} " index)
  string(REPLACE ";" " " index "${index}")
  string(REGEX REPLACE "(^|\n)#[^\n]*" "\\1" text "${text}")
  string(APPEND entries "{\"${kind}\", \"${id}\", \"${index}\", R\"toml(${text})toml\"},\n")
endforeach()
configure_file(built_in.cpp.in built_in.cpp @ONLY)
target_sources(epd_panel PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/built_in.cpp)
set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/built_in.cpp PROPERTIES UNITY_GROUP all)
