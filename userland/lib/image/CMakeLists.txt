# SPDX-License-Identifier: MIT
pkg_check_modules(CODECS REQUIRED IMPORTED_TARGET lcms2 libexif libjpeg libpng libwebpdemux libwebp)
find_package(GIF REQUIRED)
epd_layer(image HOT USES picture)
target_link_libraries(epd_image PRIVATE PkgConfig::CODECS GIF::GIF ZLIB::ZLIB)
