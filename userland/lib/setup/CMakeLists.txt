# SPDX-License-Identifier: MIT
epd_layer(setup USES refresh)
