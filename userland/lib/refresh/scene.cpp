// SPDX-License-Identifier: MIT
#include "refresh/scene.hpp"

#include <utility>

#include "picture/xrgb.hpp"

namespace epd {

Scene::Scene(Frame frame, Orientation orientation)
    : orientation_(orientation),
      framebuffer_(rotate(frame.size(), orientation.rotation)),
      frame_(std::move(frame)) {}

bool Scene::draw(std::span<const std::uint32_t> pixels, Rect area) {
    constexpr std::size_t most_stale_areas = 64;
    const bool first = !drawn();
    if (first) {
        image_ = Image(frame_.size());
    }
    const Rect changed =
        copy_changes(pixels, first ? whole(framebuffer_) : intersect(area, whole(framebuffer_)));
    if (!first && is_empty(changed)) {
        return false;
    }
    if (first || stale_.size() >= most_stale_areas) {
        stale_ = {whole(image_.size())};
    } else {
        stale_.push_back(changed);
    }
    return true;
}

std::vector<Rect> Scene::update(const Palette& inks, const DitherOptions& options) {
    if (!drawn()) {
        return {};
    }
    if (!dither_ || inks_ != inks || console_ != options.console) {
        inks_ = inks;
        console_ = options.console;
        dither_.emplace(inks, options);
        stale_ = {whole(image_.size())};
    }
    for (Rect& area : stale_) {
        area = dither_->apply(image_, area, frame_);
    }
    return std::exchange(stale_, {});
}

void Scene::replace(Frame frame) {
    frame_ = std::move(frame);
    forget_dither();
}

Rect Scene::copy_changes(std::span<const std::uint32_t> pixels, Rect area) {
    // Where the framebuffer's first pixel lies in image_, and the step to the next column and row.
    const auto index_of = [this](int x, int y) {
        const Rect to = orient({x, y, 1, 1}, framebuffer_, orientation_);
        return to.y * image_.width() + to.x;
    };
    const std::ptrdiff_t step = index_of(1, 0) - index_of(0, 0);
    const auto native = image_.pixels();

    Rect changed;
    for (int y = area.y; y < bottom(area); ++y) {
        const auto row = pixels.subspan(static_cast<std::size_t>(y) * framebuffer_.width);
        Rgb* const start = &native[index_of(0, y)];
        const auto is_same = [&](int x) { return from_xrgb(row[x]) == start[x * step]; };
        int first = area.x;
        int end = right(area);
        while (first < end && is_same(first)) {
            ++first;
        }
        while (first < end && is_same(end - 1)) {
            --end;
        }
        for (int x = first; x < end; ++x) {
            start[x * step] = from_xrgb(row[x]);
        }
        if (first < end) {
            changed = unite(changed, {first, y, end - first, 1});
        }
    }
    return orient(changed, framebuffer_, orientation_);
}

}  // namespace epd
