# SPDX-License-Identifier: MIT
add_executable(epdctl)
epd_sources(epdctl USES cli target)
target_link_options(epdctl PRIVATE -pthread)
