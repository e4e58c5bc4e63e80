# SPDX-License-Identifier: MIT
epd_unit_tests(panel epd_panel)
