// SPDX-License-Identifier: MIT
#pragma once

#include "image/scaler.hpp"

namespace epd {

/// Notices a picture of just two colours as its rows go by, such as a QR code, and gives it hard
/// edges again after it has been scaled.
class TwoTone {
public:
    TwoTone(Axis across, Axis down) : across_(across), down_(down) {}

    /// False once there has been a third colour.
    bool add(const Row& row);
    /// Leaves a halftone that was scaled down as it is, since its grays are what it means.
    void harden(Image& scaled) const;

    bool is_reduced_halftone() const { return !enlarges() && 4 * crowded_runs_ > runs_; }

private:
    bool enlarges() const;
    void repeat_pixels(Image& scaled) const;
    void take_nearer_colour(Image& scaled) const;

    Axis across_;
    Axis down_;
    std::vector<Rgb> colours_;
    /// If it is enlarged: which colour each pixel has, of those that will show.
    Raster<std::uint8_t> source_;
    std::int64_t runs_ = 0;
    /// The runs that are narrower than a pixel of the result, and follow another such.
    std::int64_t crowded_runs_ = 0;
};

}  // namespace epd
