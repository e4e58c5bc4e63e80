# SPDX-License-Identifier: MIT
epd_small_layer(text IN control USES picture)
