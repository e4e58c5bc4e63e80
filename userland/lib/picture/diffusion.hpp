// SPDX-License-Identifier: MIT
#pragma once

#include "picture/colour_table.hpp"

namespace epd {

/// What each colour should add up to on the glass, for the methods that carry error.
struct GoalTable {
    GoalTable(const Palette& palette, Purpose purpose);

    /// In the order of the palette's InkSet.
    std::vector<DiffusionInk> inks;
    /// 1 if only luminance counts, else 3.
    int channels = 1;
    /// By Goal::barred.
    std::vector<Shortlist> shortlists;
    std::vector<Goal> cells;
};

/// Error diffusion in linear light, of `area` of the image into the same of the frame.
void diffuse(const Kernels& kernels, const GoalTable& table, const Image& image, Rect area,
             Frame& frame);

/// Direct binary search: improves `frame` by changing and swapping inks for as long as a model of
/// the eye finds it nearer to `image`.
void search(const Kernels& kernels, const GoalTable& table, const Image& image, Rect area,
            Frame& frame);

}  // namespace epd
