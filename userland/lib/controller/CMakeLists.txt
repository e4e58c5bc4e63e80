# SPDX-License-Identifier: MIT
epd_layer(controller WARM PARTS solomon ultrachip USES bus panel)
