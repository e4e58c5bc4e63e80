# SPDX-License-Identifier: MIT
epd_layer(controller HOT FAMILIES solomon ultrachip USES bus panel)
