// SPDX-License-Identifier: MIT
#pragma once

// Error diffusion with a row in each lane of a vector.

#include "picture/vector/lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace epd::EPD_BUILD {

/// Spreads the error in one channel of every row of a strip, in eighths.
struct Spreader {
    Vector ahead = hn::Zero(words);
    Vector below = hn::Zero(words);
    Vector behind = hn::Zero(words);

    /// Returns all that the row below gets one pixel back.
    HWY_INLINE Vector spread(Vector error) {
        const Vector done = hn::Add(behind, error);
        ahead = hn::Add(hn::Add(error, error), error);
        behind = hn::Add(below, ahead);
        below = error;
        return done;
    }
};

template <int Channels>
struct Choice {
    Vector light[Channels];
    Vector ink;
};

class ColourChooser {
public:
    static constexpr int channels = 3;

    explicit ColourChooser(const Strip& strip) : count_(strip.ink_count) {
        alignas(16) std::int16_t columns[channels + 1][most_diffusion_inks]{};
        for (int i = 0; i < count_; ++i) {
            const DiffusionInk& ink = strip.inks[i];
            for (int c = 0; c < channels; ++c) {
                columns[c][i] = ink.light[c];
                inks_[i].factors[c] = hn::Set(words, ink.factors[c]);
            }
            columns[channels][i] = static_cast<std::int16_t>(ink.ink);
            inks_[i].offset = hn::Set(words, ink.offset);
            inks_[i].bit = hn::Set(words, 1 << i);
            inks_[i].bytes = hn::Set(words, i * 0x0202 + (little_endian ? 0x0100 : 0x0001));
        }
        for (int c = 0; c <= channels; ++c) {
            columns_[c] = hn::LoadDup128(words, columns[c]);
        }
    }

    HWY_INLINE Choice<channels> nearest(const Vector* wanted, const std::int16_t* /*jitter*/,
                                        Vector barred) const {
        Vector coarse[channels];
        for (int c = 0; c < channels; ++c) {
            coarse[c] = hn::ShiftRight<coarse_bits>(wanted[c]);
        }
        const Vector worst = hn::Set(words, INT16_MIN);
        Vector best = worst;
        Vector chosen = inks_[0].bytes;
        for (int i = 0; i < count_; ++i) {
            const Entry& ink = inks_[i];
            const Vector score =
                hn::IfThenElse(hn::TestBit(barred, ink.bit), worst,
                               hn::Add(hn::Add(ink.offset, hn::Mul(coarse[0], ink.factors[0])),
                                       hn::Add(hn::Mul(coarse[1], ink.factors[1]),
                                               hn::Mul(coarse[2], ink.factors[2]))));
            chosen = hn::IfThenElse(hn::Gt(score, best), ink.bytes, chosen);
            best = hn::Max(best, score);
        }
        return {
            {hn::TableLookupBytes(columns_[0], chosen), hn::TableLookupBytes(columns_[1], chosen),
             hn::TableLookupBytes(columns_[2], chosen)},
            hn::TableLookupBytes(columns_[3], chosen)};
    }

private:
    struct Entry {
        Vector factors[channels];
        Vector offset;
        Vector bit;
        /// Where its two bytes lie in a column.
        Vector bytes;
    };

    Entry inks_[most_diffusion_inks];
    /// The inks' light in each channel, and their names.
    Vector columns_[channels + 1];
    int count_;
};

/// For inks in order of luminance, of which a pixel may use one or two neighbours. Only the
/// comparison waits for the error, and that wait is what limits the speed.
template <int MostInks>
class GrayChooser {
public:
    static constexpr int channels = 1;

    explicit GrayChooser(const Strip& strip) : count_(strip.ink_count) {
        for (int i = 0; i < count_; ++i) {
            const DiffusionInk& ink = strip.inks[i];
            inks_[i] = {{hn::Set(words, ink.light[0])},
                        hn::Set(words, static_cast<std::int16_t>(ink.ink))};
            borders_[i] =
                hn::Set(words, (strip.inks[HWY_MAX(i - 1, 0)].light[0] + ink.light[0]) / 2);
        }
    }

    HWY_INLINE Choice<channels> nearest(const Vector* wanted, const std::int16_t* jitter,
                                        Vector barred) const {
        Choice<channels> chosen{{inks_[0].light[0]}, inks_[0].ink};
        for (int i = 1; i < MostInks && (i == 1 || i < count_); ++i) {
            Vector border = hn::Sub(borders_[i], hn::LoadU(words, jitter));
            border = hn::IfThenElse(hn::TestBit(barred, hn::Set(words, 1 << (i - 1))),
                                    hn::Set(words, INT16_MIN), border);
            border = hn::IfThenElse(hn::TestBit(barred, hn::Set(words, 1 << i)),
                                    hn::Set(words, INT16_MAX), border);
            const auto lighter = hn::Gt(wanted[0], border);
            chosen.ink = hn::IfThenElse(lighter, inks_[i].ink, chosen.ink);
            chosen.light[0] = hn::IfThenElse(lighter, inks_[i].light[0], chosen.light[0]);
        }
        return chosen;
    }

private:
    int count_;
    Choice<channels> inks_[MostInks]{};
    Vector borders_[MostInks]{};
};

/// Looks up the goals for a step, and puts away its inks. That is scalar work, which the
/// processor does while the vector arithmetic of nearby steps waits for itself.
template <int Channels>
class Slant {
public:
    static constexpr int lead = 4;

    explicit Slant(const Strip& strip)
        : table_(strip.table),
          cells_(strip.cells),
          result_(strip.result),
          down_(strip.stride - strip_lag) {}

    /// Goals are looked up in pairs, which halves the loads of cells.
    HWY_INLINE void gather(int step) {
        if (step % 2 != 0) {
            return;
        }
        const std::uint16_t* cell = cells_ + step;
        auto* goals = &goals_[step & (ring - 1)];
#pragma GCC unroll 16
        for (int lane = 0; lane < lanes; ++lane, cell += down_) {
            std::uint32_t pair = 0;
            __builtin_memcpy(&pair, cell, sizeof pair);
            __builtin_memcpy(goals[little_endian ? 0 : 1][lane], &table_[pair & 0xFFFF],
                             sizeof goals_[0][0]);
            __builtin_memcpy(goals[little_endian ? 1 : 0][lane], &table_[pair >> 16],
                             sizeof goals_[0][0]);
        }
    }

    HWY_INLINE void load(int step, Vector& barred, Vector* light) const {
        const std::int16_t* from = &goals_[step & (ring - 1)][0][0];
        if constexpr (Channels == 1) {
            hn::LoadInterleaved2(words, from, barred, light[0]);
        } else {
            hn::LoadInterleaved4(words, from, barred, light[0], light[1], light[2]);
        }
    }

    /// Inks are put away in fours, a few steps late.
    HWY_INLINE void store(int step, Vector inks) {
        if (step % 2 == 0) {
            even_ = inks;
            return;
        }
        const Vector pairs = little_endian ? hn::Or(even_, hn::ShiftLeft<8>(inks))
                                           : hn::Or(hn::ShiftLeft<8>(even_), inks);
        if (step % 4 == 1) {
            first_pairs_ = pairs;
            return;
        }
        hn::StoreInterleaved2(first_pairs_, pairs, words, &inks_[step & (ring - 1)][0][0]);
        const auto* from = inks_[(step - lead) & (ring - 1)];
        Ink* to = result_ + step - lead - 3;
#pragma GCC unroll 16
        for (int lane = 0; lane < lanes; ++lane, to += down_) {
            __builtin_memcpy(to, from[lane], sizeof from[lane]);
        }
    }

private:
    static constexpr int ring = 2 * lead;

    alignas(64) std::int16_t goals_[ring][lanes][1 + Channels]{};
    std::int16_t inks_[ring][lanes][2]{};
    Vector even_ = hn::Zero(words);
    Vector first_pairs_ = hn::Zero(words);
    const Goal* table_;
    const std::uint16_t* cells_;
    Ink* result_;
    std::ptrdiff_t down_;
};

template <typename Chooser>
void diffuse_with(const Strip strip) {
    constexpr int channels = Chooser::channels;
    constexpr int lead = Slant<channels>::lead;
    constexpr int delay = strip_lag - 1;
    constexpr int last_row = (lanes - 1) * strip_lag + 1;
    static_assert(last_row + 2 * lead + 6 <= strip_margin);

    const Chooser chooser(strip);
    Slant<channels> slant(strip);
    Spreader spreaders[channels];
    // Stored one slot on, each row's error is loaded by the row below.
    alignas(64) std::int16_t handed[8][channels][2 * lanes]{};

    for (int step = 0; step < lead; ++step) {
        slant.gather(step);
    }
    const int steps = strip.width + last_row + lead + 4;
#pragma GCC unroll 2
    for (int step = 0; step < steps; ++step) {
        slant.gather(step + lead);
        Vector barred;
        Vector wanted[channels];
        slant.load(step, barred, wanted);
        for (int c = 0; c < channels; ++c) {
            std::int16_t* slots = handed[step & 7][c];
            const Vector from_above = hn::IfThenElse(
                hn::FirstN(words, 1), hn::Set(words, strip.errors[step * channels + c]),
                hn::LoadU(words, slots));
            strip.errors[(step - delay - last_row) * channels + c] = slots[lanes];
            const Vector carried = hn::ShiftRight<3>(hn::Add(from_above, spreaders[c].ahead));
            wanted[c] = hn::Add(wanted[c], hn::Min(hn::Max(carried, hn::Set(words, -error_limit)),
                                                   hn::Set(words, error_limit - 1)));
        }
        const Choice<channels> chosen =
            chooser.nearest(wanted, strip.jitter + ((step + strip.phase) & 63) * 64, barred);
        slant.store(step, chosen.ink);
        const auto solid = hn::TestBit(barred, hn::Set(words, solid_goal));
        for (int c = 0; c < channels; ++c) {
            const Vector error = hn::IfThenZeroElse(solid, hn::Sub(wanted[c], chosen.light[c]));
            hn::StoreU(spreaders[c].spread(error), words, handed[(step + delay) & 7][c] + 1);
        }
    }
}

inline void diffuse(const Strip& strip) {
    if (strip.channels == 3) {
        diffuse_with<ColourChooser>(strip);
    } else if (strip.ink_count == 2) {
        diffuse_with<GrayChooser<2>>(strip);
    } else {
        diffuse_with<GrayChooser<4>>(strip);
    }
}

}  // namespace epd::EPD_BUILD
HWY_AFTER_NAMESPACE();
