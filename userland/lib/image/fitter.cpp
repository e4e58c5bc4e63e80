// SPDX-License-Identifier: MIT
#include "image/fitter.hpp"

#include <algorithm>
#include <cmath>

#include "base/error.hpp"
#include "image/memory.hpp"

namespace epd {
namespace {

/// Centres `source` pixels, enlarged by `scale`, on `room` pixels, and crops what does not fit.
Axis place(double source, double scale, int room) {
    const int target =
        std::clamp(static_cast<int>(std::lround(std::min(source * scale, 1e9))), 1, room);
    const double length = source * scale < room + 0.5 ? source : room / scale;
    const double start = (source - length) / 2;
    // Half a pixel would blur a picture that only needs cropping.
    return {static_cast<int>(std::min(source, 1e9)), scale == 1 ? std::floor(start) : start, length,
            target};
}

Axis reduced(Axis axis, int by) {
    return {divide_up(axis.source, by), axis.start / by, axis.length / by, axis.target};
}

void lay_over(Rgb background, std::span<Pixel> pixels) {
    const Pixel under{background.r, background.g, background.b};
    for (Pixel& pixel : pixels) {
        const int alpha = pixel[3];
        for (int c = 0; c < 3 && alpha != 255; ++c) {
            pixel[c] = (pixel[c] * alpha + under[c] * (255 - alpha) + 127) / 255;
        }
    }
}

}  // namespace

Size Fitter::checked_size(std::int64_t width, std::int64_t height) const {
    if (width <= 0 || height <= 0) {
        input_.fail_damaged(formatted("its size is {}x{}", width, height));
    }
    if (width > longest_picture_side || height > longest_picture_side ||
        width * height > most_pixels_) {
        fail(
            "{} is too large: {}x{} is past the limit of {} megapixels, or {} on a side; "
            "scale it down first",
            input_.name(), width, height, most_pixels_ / 1'000'000, longest_picture_side);
    }
    return {static_cast<int>(width), static_cast<int>(height)};
}

void Fitter::require_memory(std::uint64_t bytes, std::string_view reason) const {
    constexpr std::uint64_t for_the_rest = 16 << 20;
    if (bytes < for_the_rest) {
        return;
    }
    const std::uint64_t available = available_memory();
    if (bytes + for_the_rest > available) {
        fail(
            "{} needs {} MiB of memory because {}, and {} MiB are free; scale it down, or save it "
            "as a baseline JPEG or a PNG",
            input_.name(), (bytes + for_the_rest) >> 20, reason, available >> 20);
    }
}

/// The room for an upright picture of this size: turned on its side, if that suits it.
Size Fitter::room_for(double width, double height) {
    const Room& room = *room_;
    const bool exact =
        room.turns_at && width == room.turns_at->width && height == room.turns_at->height;
    sideways_ =
        (exact || room.turns_to_fit) && (width - height) * (room.size.width - room.size.height) < 0;
    return rotate(room.size, sideways_ ? Rotation::Quarter : Rotation::None);
}

std::array<Axis, 2> Fitter::axes_for(double width, double height, Size room) const {
    double wider = room.width / width;
    double taller = room.height / height;
    if (room_ && room_->fit != Fit::Stretch) {
        wider = taller =
            room_->fit == Fit::Contain ? std::min(wider, taller) : std::max(wider, taller);
    }
    return {place(width, wider, room.width), place(height, taller, room.height)};
}

std::array<Axis, 2> Fitter::plan_drawing(double width, double height) {
    if (!room_) {
        room_ = {
            checked_size(std::llround(std::min(width, 1e9)), std::llround(std::min(height, 1e9)))};
    }
    drawn_to_fit_ = true;
    return axes_for(width, height, room_for(width, height));
}

int Fitter::begin(Header header) {
    header_ = std::move(header);
    const Size source = checked_size(header_.size.width, header_.size.height);
    Size room = source;
    if (room_ && !drawn_to_fit_) {
        const Size upright = rotate(source, header_.orientation.rotation);
        room = rotate(room_for(upright.width, upright.height), header_.orientation.rotation);
    } else if (!room_) {
        require_memory(std::uint64_t{10} * source.width * source.height, "it is not scaled down");
    }
    auto [across, down] = axes_for(source.width, source.height, room);
    int reduction = 1;
    while (reduction < header_.most_reduction && 2 * reduction * across.target <= across.length &&
           2 * reduction * down.target <= down.length) {
        reduction *= 2;
    }
    across = reduced(across, reduction);
    down = reduced(down, reduction);
    scaler_.emplace(across, down, header_.encoding.cmyk);
    two_tone_.reset();
    if (!header_.encoding.cmyk && (across.length != across.target || down.length != down.target)) {
        two_tone_.emplace(across, down);
    }
    return reduction;
}

void Fitter::add(const Row& row) {
    if (header_.has_alpha) {
        lay_over(background(), row.pixels);
    }
    if (two_tone_ && !two_tone_->add(row)) {
        two_tone_.reset();
    }
    scaler_->add(row);
}

void Fitter::add_all(const Pixels& pixels, Encoding encoding, Orientation orientation) {
    begin({.size = pixels.size,
           .orientation = orientation,
           .encoding = std::move(encoding),
           .has_alpha = pixels.channels == 4});
    std::vector<Pixel> row(pixels.size.width);
    const int green = pixels.channels == 1 ? 0 : 1;
    for (int y = 0; y < pixels.size.height; ++y) {
        const std::uint8_t* from = pixels.data + y * pixels.stride;
        for (Pixel& pixel : row) {
            pixel = {from[0], from[green], from[2 * green],
                     pixels.channels == 4 ? from[3] : std::uint8_t{255}};
            from += pixels.channels;
        }
        add({row, y});
    }
}

// The profile is applied after scaling, to far fewer pixels.
Fitted Fitter::finish() {
    Planes planes = scaler_->finish();
    if (two_tone_) {
        two_tone_->harden(planes.first_three);
    }
    return {orient(to_srgb(std::move(planes), header_.encoding), header_.orientation), sideways_,
            two_tone_ && two_tone_->is_reduced_halftone()};
}

}  // namespace epd
