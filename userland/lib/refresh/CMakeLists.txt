# SPDX-License-Identifier: MIT
epd_layer(refresh HOT USES controller)
target_link_libraries(epd_refresh PRIVATE ZLIB::ZLIB)
