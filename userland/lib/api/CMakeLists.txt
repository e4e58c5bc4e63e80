# SPDX-License-Identifier: MIT
# The shared library: the classes of include/epd/, and nothing else exported.
add_library(epd SHARED)
epd_sources(epd USES target)
add_library(epd::epd ALIAS epd)
set_target_properties(epd PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0)
target_compile_features(epd PUBLIC cxx_std_20)
target_include_directories(epd PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/userland/include>
                           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_sources(epd PRIVATE $<TARGET_OBJECTS:epd_control>)
target_link_options(epd PRIVATE LINKER:--as-needed
                    LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
