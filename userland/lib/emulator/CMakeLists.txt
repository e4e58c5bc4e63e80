# SPDX-License-Identifier: MIT
# It may not use the controller layer, whose judge it is.
epd_layer(emulator WARM FAMILIES solomon ultrachip PARTS it8951 USES bus image panel)
target_link_libraries(epd_emulator PRIVATE ZLIB::ZLIB)
