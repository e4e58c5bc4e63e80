# SPDX-License-Identifier: MIT
find_package(PkgConfig REQUIRED)
find_package(fmt REQUIRED)
find_package(ZLIB REQUIRED)

epd_headers(all <algorithm> <array> <charconv> <chrono> <cmath> <cstring> <filesystem> <functional>
            <map> <memory> <optional> <span> <string> <vector> <fmt/core.h>)
epd_flavour(epd_headers_all hot)
target_link_libraries(epd_headers_all PRIVATE ${epd_fmt})
target_compile_definitions(epd_headers_all PRIVATE _FILE_OFFSET_BITS=64)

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
