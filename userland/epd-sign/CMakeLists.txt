# SPDX-License-Identifier: MIT
pkg_check_modules(MOSQUITTO REQUIRED IMPORTED_TARGET libmosquitto)
# Only its header is used; the library is loaded for the first URL.
pkg_check_modules(CURL REQUIRED libcurl>=7.83)
add_executable(epd-sign)
# The panel is reached only through libepd. The layers give it options and files.
epd_sources(epd-sign USES cli)
target_link_libraries(epd-sign PRIVATE epd PkgConfig::MOSQUITTO ZLIB::ZLIB)
target_include_directories(epd-sign SYSTEM PRIVATE ${CURL_INCLUDE_DIRS})
target_link_options(epd-sign PRIVATE -pthread LINKER:--as-needed)
if(NOT CMAKE_INSTALL_PREFIX STREQUAL /usr)
  set_target_properties(epd-sign PROPERTIES INSTALL_RPATH $ORIGIN/../${CMAKE_INSTALL_LIBDIR})
endif()
