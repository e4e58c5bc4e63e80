// SPDX-License-Identifier: MIT
#include "image/fitter.hpp"

#include <algorithm>
#include <cmath>

#include "base/error.hpp"
#include "image/memory.hpp"

namespace epd {
namespace {

/// Centres `source` pixels, enlarged by `scale`, on `room` pixels, and crops what does not fit.
Axis place(int source, double scale, int room) {
    const int target =
        std::clamp(static_cast<int>(std::lround(std::min(source * scale, 1e9))), 1, room);
    const double length = source * scale < room + 0.5 ? source : room / scale;
    const double start = (source - length) / 2;
    // Half a pixel would blur a picture that only needs cropping.
    return {source, scale == 1 ? std::floor(start) : start, length, target};
}

Axis reduced(Axis axis, int by) {
    return {divide_up(axis.source, by), axis.start / by, axis.length / by, axis.target};
}

void lay_over_white(std::span<Pixel> pixels) {
    for (Pixel& pixel : pixels) {
        const int alpha = pixel[3];
        for (int c = 0; c < 3 && alpha != 255; ++c) {
            pixel[c] = 255 - ((255 - pixel[c]) * alpha + 127) / 255;
        }
    }
}

}  // namespace

Size Fitter::checked_size(std::int64_t width, std::int64_t height) const {
    if (width <= 0 || height <= 0) {
        input_.fail_damaged(fmt::format("its size is {}x{}", width, height));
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

int Fitter::begin(Header header) {
    header_ = std::move(header);
    const Size source = checked_size(header_.size.width, header_.size.height);
    const Size room = size_ ? rotate(*size_, header_.orientation.rotation) : source;
    if (!size_) {
        require_memory(std::uint64_t{10} * source.width * source.height, "it is not scaled down");
    }
    double wider = static_cast<double>(room.width) / source.width;
    double taller = static_cast<double>(room.height) / source.height;
    if (fit_ != Fit::Stretch) {
        wider = taller = fit_ == Fit::Contain ? std::min(wider, taller) : std::max(wider, taller);
    }
    int reduction = 1;
    while (reduction < header_.most_reduction && 2 * reduction * std::max(wider, taller) <= 1) {
        reduction *= 2;
    }
    scaler_.emplace(reduced(place(source.width, wider, room.width), reduction),
                    reduced(place(source.height, taller, room.height), reduction),
                    header_.encoding.cmyk);
    return reduction;
}

void Fitter::add(const Row& row) {
    if (header_.has_alpha) {
        lay_over_white(row.pixels);
    }
    scaler_->add(row);
}

// The profile is applied after scaling, to far fewer pixels.
Image Fitter::finish() {
    return orient(to_srgb(scaler_->finish(), header_.encoding), header_.orientation);
}

}  // namespace epd
