# SPDX-License-Identifier: MIT
epd_layer(bus USES base)

# libgpiod 1 and 2 share a header's name and nothing else.
pkg_check_modules(gpiod REQUIRED IMPORTED_TARGET libgpiod>=1.6)
if(gpiod_VERSION VERSION_LESS 2)
  set(gpiod gpiod/v1.cpp)
else()
  set(gpiod gpiod/v2.cpp)
endif()
target_sources(epd_bus PRIVATE ${gpiod})
set_source_files_properties(${gpiod} PROPERTIES UNITY_GROUP all)
target_link_libraries(epd_bus PRIVATE PkgConfig::gpiod ZLIB::ZLIB)
