# SPDX-License-Identifier: MIT
epd_unit_tests(base epd_base)
