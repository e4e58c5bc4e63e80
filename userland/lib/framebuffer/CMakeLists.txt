# SPDX-License-Identifier: MIT
pkg_check_modules(libdrm REQUIRED IMPORTED_TARGET GLOBAL libdrm)
epd_small_layer(framebuffer IN control API canvas.cpp USES picture)
target_link_libraries(epd_framebuffer INTERFACE PkgConfig::libdrm)
target_include_directories(epd_framebuffer INTERFACE ${PROJECT_SOURCE_DIR}/kernel)
