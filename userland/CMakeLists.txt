# SPDX-License-Identifier: MIT
find_package(PkgConfig REQUIRED)
find_package(fmt REQUIRED)
find_package(ZLIB REQUIRED)

# GCC takes part of its optimisation from the precompiled header, so each flavour has its own. Only
# GCC 12 is known to accept the hot one in a warm unit, which saves a compilation.
set(flavours cold warm hot)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  list(REMOVE_ITEM flavours warm)
endif()
foreach(flavour IN LISTS flavours)
  epd_headers(${flavour} <algorithm> <array> <charconv> <chrono> <cmath> <cstring> <filesystem>
              <functional> <map> <memory> <optional> <span> <string> <vector>)
  epd_flavour(epd_headers_${flavour} ${flavour})
  target_compile_definitions(epd_headers_${flavour} PRIVATE _FILE_OFFSET_BITS=64)
  if(EPD_WERROR)
    # For checking patterns. Read later, its pragmas would give a warm unit the hot one's level.
    target_precompile_headers(epd_headers_${flavour} PRIVATE <fmt/core.h>)
    target_link_libraries(epd_headers_${flavour} PRIVATE ${epd_fmt})
  endif()
endforeach()

# From the bottom up: a layer uses only those before it.
foreach(layer base picture image text waveform panel bus controller emulator refresh setup
              framebuffer control target api)
  add_subdirectory(lib/${layer})
endforeach()

# A project that fetches ours wants only the library.
if(PROJECT_IS_TOP_LEVEL)
  add_subdirectory(cli)
  add_subdirectory(epdd)
  add_subdirectory(epdctl)
  add_subdirectory(python)
  if(NOT EPD_STATIC)
    add_subdirectory(epd-sign)
  endif()
endif()
