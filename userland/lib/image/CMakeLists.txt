# SPDX-License-Identifier: MIT
pkg_check_modules(CODECS REQUIRED IMPORTED_TARGET lcms2 libdeflate libexif libjpeg libpng libwebpdemux libwebp)
find_package(GIF REQUIRED)
epd_layer(image HOT USES picture)
target_link_libraries(epd_image PRIVATE PkgConfig::CODECS GIF::GIF ZLIB::ZLIB)

# Only its header is used; the library is loaded when a file needs it.
find_path(HEIF_INCLUDE_DIR libheif/heif.h)
if(HEIF_INCLUDE_DIR AND NOT EPD_STATIC)
  target_include_directories(epd_image SYSTEM PRIVATE ${HEIF_INCLUDE_DIR})
  target_compile_definitions(epd_image PRIVATE EPD_HAS_HEIF)
endif()
