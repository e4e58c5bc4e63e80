// SPDX-License-Identifier: MIT
#pragma once

// The inner loops. vector/ is compiled once for each instruction set, and every build
// gives the same bytes. They take bare pointers and arrays because a library function compiled
// there could be the copy that the linker keeps, and would then run on any processor.

#include <cstdint>
#include <span>

#include "picture/ink.hpp"

namespace epd {

/// A colour table has a cell for each 5-bit red, green and blue.
inline constexpr int table_side = 32;

/// Light as luminance, red-green and yellow-blue, with this for the luminance of white.
inline constexpr int full_light = 1700;

/// The most error that a pixel takes over, in each channel. Error that no ink can work off would
/// otherwise pile up, and spill out as a fringe. Under half of full_light, dark tones get no white.
inline constexpr int error_limit = 1024;

/// Inks are compared by light without so many low bits, so that the products fit in 16.
inline constexpr int coarse_bits = 4;

/// Glass with colour has no grays, and so at most seven inks. A pixel may use four.
inline constexpr int most_diffusion_inks = 8;
inline constexpr int most_mixed_inks = 4;

/// What error diffusion aims at for one pixel.
struct alignas(8) Goal {
    /// Bit n bars ink n of the InkSet.
    std::int16_t barred;
    std::int16_t light[3];
};

/// In Goal::barred: one ink is exactly right, and the pixel neither takes nor passes error.
inline constexpr std::int16_t solid_goal = 1 << 14;

struct alignas(16) DiffusionInk {
    std::int16_t light[3];
    Ink ink;
    /// The nearest ink has the greatest offset + factors . (light >> coarse_bits), or is the first
    /// of those that have.
    std::int16_t factors[3];
    std::int16_t offset;
};

/// For code without vectors: the inks that one value of Goal::barred leaves, padded by repeating
/// the first. Each has what its score falls short of the first's, times the size of all the inks,
/// plus its place among them in bytes. So the least names the nearest.
struct Shortlist {
    std::int32_t rivals[most_mixed_inks - 1][4];
    std::int32_t first;
};

/// How far each row of a strip runs behind the row above. Two would do for the arithmetic; with
/// four, a row's errors have left the store buffer by the time the next row loads them.
inline constexpr int strip_lag = 4;

/// Each row of a strip needs this much room before and after its pixels.
inline constexpr int strip_margin = 80;

/// As many rows as a vector has lanes. One step does a pixel of each, along a slant. A pixel passes
/// 3/8 of its error ahead, 3/8 down, and 1/8 down to each side.
struct Strip {
    const DiffusionInk* inks;
    int ink_count;
    int channels;  ///< 1 for luminance alone, or 3.
    const Goal* table;
    const Shortlist* shortlists;

    int width;
    int stride;
    /// The margins hold a cell that is solid.
    const std::uint16_t* cells;
    Ink* result;
    /// [x][channel], in eighths: the error for the first row, and afterwards for the row below the
    /// last.
    std::int16_t* errors;

    /// With one channel, shifts the choice of ink, to break up patterns: [(step + phase) % 64][64].
    const std::int16_t* jitter;
    int phase;
};

/// The bits that say what a pixel is to the strokes.
enum Mark : std::uint8_t {
    /// The lighter side of a stroke, or else nearly white.
    Light = 0x01,
    /// Part of a stroke, or of its other side.
    Stroke = 0x02,
    /// Neither nearly white nor nearly black.
    Tinted = 0x04,
    /// Far from gray.
    Vivid = 0x08,
    /// Slightly darker or lighter than its surroundings...
    Faint = 0x10,
    /// ...and than the pixels two to each side of it, as a rule is.
    Ridge = 0x20,
};

/// Grounds within these bounds get no dots. They take in those of the common themes. The level
/// weighs red, green and blue 2:5:1.
inline constexpr int least_white_level = 0xE6;
inline constexpr int least_white_channel = 0xD4;
inline constexpr int most_black_level = 0x3D;
inline constexpr int most_black_channel = 0x48;
inline constexpr int least_vivid_spread = 32;

/// In luma. JPEG's ringing stays below the first; a faint stroke must prove to be a rule.
inline constexpr int least_stroke = 36;
inline constexpr int least_faint_stroke = 10;

/// Planes of luma. Near is 3x3 pixels, and far 13x13, as are the opening and the closing.
struct Neighbourhoods {
    const std::uint8_t* luma;
    const std::uint8_t* near_low;
    const std::uint8_t* near_high;
    const std::uint8_t* far_low;
    const std::uint8_t* far_high;
    const std::uint8_t* opened;
    const std::uint8_t* closed;
    /// The depth of the deepest stroke near each pixel.
    const std::uint8_t* depths;
    /// From mark_colours(), and afterwards with the other bits too.
    std::uint8_t* marks;
    int stride;
    int count;
    std::uint8_t least_edge;
};

/// The extreme of each byte and those `near` and `far` before and after it. `far` may be 0.
using Extreme = void (*)(const std::uint8_t* from, int near, int far, int count,
                         std::uint8_t* result);

/// The eye's blur is cut off at this distance, and its rows are padded to eye_stride.
inline constexpr int eye_radius = 7;
inline constexpr int eye_stride = 16;

/// A row of cumulative ink shares, packed in 64-bit words, against a row of noise.
struct Threshold {
    const std::uint64_t* table;
    /// The bit above each share, which adding the noise sets if that share is passed.
    std::uint64_t carries;
    /// The ink for each count of zeros before the first carry.
    const Ink* inks;
};

struct Kernels {
    const char* name;
    int lanes;

    /// The table cell of each pixel. `noise` is 0 to 7, and picks between neighbouring cells.
    void (*find_cells)(const Rgb* pixels, const std::uint8_t* noise, int count,
                       std::uint16_t* cells);
    void (*threshold)(const Threshold& how, const std::uint16_t* cells, const std::uint64_t* noise,
                      int count, Ink* result);
    void (*diffuse)(const Strip& strip);
    /// One row of a plane, blurred by `eye`. Reads and writes up to eye_stride beyond `count`.
    void (*blur)(const std::int16_t* plane, int stride, const std::int16_t* eye, int count,
                 std::int16_t* result);
    /// Adds `eye` times `amount` to a plane, around `centre`.
    void (*stamp)(std::int16_t* centre, int stride, const std::int16_t* eye, std::int16_t amount);

    /// See luma_of().
    void (*find_luma)(const Rgb* pixels, int count, std::uint8_t* luma);
    /// Sets the bits of Mark that go by colour alone.
    void (*mark_colours)(const Rgb* pixels, int count, std::uint8_t* marks);
    // These read and write up to 32 bytes beyond `count`.
    Extreme least;
    Extreme greatest;
    void (*subtract)(const std::uint8_t* from, const std::uint8_t* less, int count,
                     std::uint8_t* result);
    void (*mark)(const Neighbourhoods& around);
};

/// The builds that this processor can run, fastest first.
std::span<const Kernels* const> usable_kernels();

}  // namespace epd
