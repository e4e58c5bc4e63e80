# SPDX-License-Identifier: MIT
epd_small_layer(waveform IN panel USES base)
