# SPDX-License-Identifier: MIT
epd_small_layer(setup IN control USES refresh)
