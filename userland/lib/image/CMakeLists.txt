# SPDX-License-Identifier: MIT
pkg_check_modules(CODECS REQUIRED IMPORTED_TARGET lcms2 libexif libjpeg libpng libwebpdemux libwebp)
find_package(GIF REQUIRED)
epd_layer(image OPTIMISE 3 USES picture)
target_link_libraries(epd_image PRIVATE PkgConfig::CODECS GIF::GIF ZLIB::ZLIB)
# A fused multiply-add rounds differently, and every machine must scale alike.
target_compile_options(epd_image PRIVATE -ffp-contract=off)
