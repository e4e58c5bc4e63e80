# SPDX-License-Identifier: MIT
epd_layer(text USES picture)
