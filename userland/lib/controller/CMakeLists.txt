# SPDX-License-Identifier: MIT
epd_layer(controller OPTIMISE 2 FAMILIES solomon ultrachip USES bus panel)
