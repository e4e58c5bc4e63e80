# SPDX-License-Identifier: MIT
epd_layer(control USES setup framebuffer)
