# SPDX-License-Identifier: MIT
add_executable(epdd)
epd_sources(epdd USES cli control)
