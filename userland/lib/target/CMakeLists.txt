# SPDX-License-Identifier: MIT
epd_layer(target USES control emulator text)
