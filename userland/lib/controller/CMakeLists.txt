# SPDX-License-Identifier: MIT
epd_layer(controller WARM PARTS it8951 solomon ultrachip USES bus panel)
