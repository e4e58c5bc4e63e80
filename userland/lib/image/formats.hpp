// SPDX-License-Identifier: MIT
#pragma once

#include "image/fitter.hpp"

namespace epd {

/// Reads a file to the end of its picture, and gives the fitter the header and every row.
using Decoder = void (*)(Input& input, Fitter& fitter);

void decode_bmp(Input& input, Fitter& fitter);
void decode_gif(Input& input, Fitter& fitter);
void decode_heif(Input& input, Fitter& fitter);
void decode_jpeg(Input& input, Fitter& fitter);
void decode_png(Input& input, Fitter& fitter);
void decode_pnm(Input& input, Fitter& fitter);
void decode_svg(Input& input, Fitter& fitter);
void decode_webp(Input& input, Fitter& fitter);

/// Chooses by content. Any other format fails with its name and a command that converts it.
Decoder decoder_for(Input& input);

}  // namespace epd
