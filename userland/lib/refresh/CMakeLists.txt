# SPDX-License-Identifier: MIT
epd_layer(refresh OPTIMISE 2 USES controller)
target_link_libraries(epd_refresh PRIVATE ZLIB::ZLIB)
