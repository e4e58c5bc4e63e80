// SPDX-License-Identifier: MIT
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "waveform/layout.hpp"
#include "waveform/step.hpp"
#include "waveform/voltages.hpp"

namespace epd {

/// A waveform has a lane for each pair of old and new pixel, and one for the common electrode.
enum Lane : std::uint8_t { BlackToBlack, BlackToWhite, WhiteToBlack, WhiteToWhite, Vcom };

inline constexpr std::array<std::string_view, 5> lane_names = {
    "black_to_black", "black_to_white", "white_to_black", "white_to_white", "vcom"};

/// The signs of the two-bit levels: ground, towards black, towards white, and the third level,
/// which is VSH2 on SSD16xx and floating on UC81xx.
inline constexpr std::string_view level_signs = "0+-*";
inline constexpr int third_level = 3;

/// Four phases of one lane.
struct Group {
    std::array<int, 4> levels{};
    std::array<int, 4> frames{};
    int runs = 1;
    /// How often the first two phases, and the last two, run within one run of the group.
    std::array<int, 2> pair_runs{1, 1};

    bool operator==(const Group&) const = default;
};

/// Such as "+-00".
std::string signs_of(const Group& group);

/// What an SSD16xx is sent after command 32.
struct Tail {
    std::uint8_t end_option = 0;
    /// Codes, in the order of Supply.
    std::array<std::uint8_t, 5> supplies{};

    std::uint8_t code(Supply supply) const { return supplies.at(static_cast<std::size_t>(supply)); }
};

/// What a layout has room for.
struct LayoutLimits {
    std::size_t groups = 0;
    int most_frames = 0;
    int least_runs = 0;
    int most_runs = 0;
    /// The lanes share their frames and runs.
    bool shared_timing = false;
    bool has_pair_runs = false;
    bool has_tail = false;
    bool has_border = false;
    /// How many frame rates, and how many bytes of gate options, it holds.
    std::size_t rates = 0;
    std::size_t xon_bytes = 0;
    /// What zero bytes mean.
    Group blank;
};

const LayoutLimits& limits_of(Layout layout);

/// The content of the waveform registers, unpacked. It converts to bytes and back without loss.
struct Lut {
    /// Every group blank.
    explicit Lut(Layout laid_out);

    Layout layout;
    std::array<std::vector<Group>, lane_names.size()> lanes;
    /// SSD16xx: frame rate codes, one for each group or one for all.
    std::vector<int> rates;
    /// SSD16xx: where all gates are held on.
    Bytes xon;
    std::optional<Tail> tail;
    /// UC81xx: the lane of the border, if that is loaded too.
    std::optional<std::vector<Group>> border;
};

/// The indices of the groups that are not blank in every lane.
std::vector<std::size_t> used_groups(const Lut& lut);

/// Fails if a lane has a drive for which its layout has no room.
void require_room(const Lut& lut);

Sequence encode(const Lut& lut);
/// `writes` must have the commands that encode() gives. What they leave out counts as zeros.
Lut decode(Layout layout, const Sequence& writes);

}  // namespace epd
