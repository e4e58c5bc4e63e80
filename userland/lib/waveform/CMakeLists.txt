# SPDX-License-Identifier: MIT
epd_layer(waveform USES base)
