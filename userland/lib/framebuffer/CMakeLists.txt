# SPDX-License-Identifier: MIT
pkg_check_modules(libdrm REQUIRED IMPORTED_TARGET libdrm)
epd_layer(framebuffer USES picture)
target_link_libraries(epd_framebuffer PRIVATE PkgConfig::libdrm)
target_include_directories(epd_framebuffer PRIVATE ${PROJECT_SOURCE_DIR}/kernel)
