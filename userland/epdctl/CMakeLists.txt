# SPDX-License-Identifier: MIT
find_package(Threads REQUIRED)
add_executable(epdctl)
epd_sources(epdctl APART panels.cpp USES cli target)
target_link_libraries(epdctl PRIVATE Threads::Threads)
