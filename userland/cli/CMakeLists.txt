# SPDX-License-Identifier: MIT
find_package(CLI11 REQUIRED)
epd_layer(cli USES setup text)
target_link_libraries(epd_cli PRIVATE CLI11::CLI11)
