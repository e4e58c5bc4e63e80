# SPDX-License-Identifier: MIT
find_package(nlohmann_json REQUIRED)
add_executable(epd-virtual-board header.cpp main.cpp slot.cpp)
epd_flavour(epd-virtual-board cold)
target_link_libraries(epd-virtual-board PRIVATE epd_cli epd_emulator epd_panel
                      nlohmann_json::nlohmann_json)
if(NOT EPD_TESTS)
  set_target_properties(epd-virtual-board PROPERTIES EXCLUDE_FROM_ALL ON)
endif()
