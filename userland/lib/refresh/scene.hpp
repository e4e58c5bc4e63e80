// SPDX-License-Identifier: MIT
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "picture/dither.hpp"

namespace epd {

/// What the glass should show: a framebuffer's pixels, turned and dithered as far as they changed.
class Scene {
public:
    /// `frame` is what it holds until something is drawn.
    Scene(Frame frame, Orientation orientation);

    /// Takes what may have changed in `area` of a whole XRGB8888 framebuffer. False if nothing did.
    bool draw(std::span<const std::uint32_t> pixels, Rect area);

    /// Brings frame() up to the pixels, and returns where it may have changed.
    std::vector<Rect> update(const Palette& inks, const DitherOptions& options);

    /// Has the next update() dither all the pixels again.
    void forget_dither() { dither_.reset(); }
    /// Holds `frame` until the next update().
    void replace(Frame frame);

    /// In native orientation.
    const Frame& frame() const { return frame_; }
    bool drawn() const { return !image_.pixels().empty(); }
    bool has_new_pixels() const { return !stale_.empty(); }
    /// Whether frame() came from the pixels, and with which inks.
    bool dithered() const { return dither_.has_value(); }
    const Palette& inks() const { return inks_; }

private:
    Rect copy_changes(std::span<const std::uint32_t> pixels, Rect area);

    Orientation orientation_;
    Size framebuffer_;
    /// The framebuffer's pixels in native orientation; empty until something is drawn.
    Image image_;
    /// Where frame_ is behind image_.
    std::vector<Rect> stale_;
    Frame frame_;
    std::optional<LocalDither> dither_;
    Palette inks_;
    bool console_ = false;
};

}  // namespace epd
