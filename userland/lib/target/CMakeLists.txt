# SPDX-License-Identifier: MIT
epd_layer(target HOT USES control emulator)
