# SPDX-License-Identifier: MIT
# It may not use the controller layer, whose judge it is.
epd_layer(emulator WARM PARTS it8951 solomon ultrachip USES bus image panel
          COLD assembly.cpp emulator.cpp facts.cpp folder.cpp log.cpp model_of.cpp mosaic.cpp quirks.cpp
               replay.cpp report.cpp snapshot.cpp solomon/chips.cpp ultrachip/chips.cpp)
target_link_libraries(epd_emulator PRIVATE ZLIB::ZLIB)
