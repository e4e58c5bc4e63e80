// SPDX-License-Identifier: MIT
// Draws on the only display as applications do. A FILE holds the whole frame in XRGB8888.
#include <fcntl.h>
#include <fmt/core.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#include <algorithm>
#include <csignal>
#include <functional>
#include <map>
#include <optional>
#include <random>
#include <thread>

#include "base/error.hpp"
#include "base/file.hpp"
#include "base/units.hpp"
#include "epd/canvas.hpp"
#include "epd/framebuffer.hpp"
#include "framebuffer/displays.hpp"
#include "framebuffer/mapping.hpp"

namespace epd {
namespace {

using Words = std::span<const std::string>;
using Pixels = std::vector<std::uint32_t>;

constexpr std::uint32_t white = 0xFFFFFF;

Pixels load(const std::string& file) {
    const std::string bytes = read_file(file, 64 << 20);
    Pixels pixels(bytes.size() / sizeof white);
    std::memcpy(pixels.data(), bytes.data(), bytes.size());
    return pixels;
}

Mapping map_fbdev() {
    const DisplayInfo display = find_display({});
    return {open_device(display.fbdev, O_RDWR),
            sizeof white * display.size.width * display.size.height, PROT_READ | PROT_WRITE};
}

void paint(Canvas& canvas, const Pixels& pixels) {
    const auto [width, height] = canvas.size();
    for (int y = 0; y < height; ++y) {
        std::ranges::copy(std::span(pixels).subspan(y * width, width), canvas.row(y).begin());
    }
}

void refresh_and_wait(Framebuffer& framebuffer, Rect area) {
    framebuffer.wait(framebuffer.refresh(area), 100s);
}

/// FILE: writes through a mapping, and at once asks for one pixel and waits.
void map_and_wait(Words words) {
    Framebuffer framebuffer;
    const Mapping mapping = map_fbdev();
    std::ranges::copy(load(words[0]), mapping.pixels().begin());
    refresh_and_wait(framebuffer, {0, 0, 1, 1});
}

void sync_and_stay(const Fd& fbdev) {
    if (::fsync(fbdev.get()) != 0) {
        fail_errno("cannot sync");
    }
    ::pause();
}

/// FILE: writes it, calls fsync(), and keeps the node open until it is killed.
void write_and_sync(Words words) {
    const Fd fbdev = open_device(find_display({}).fbdev, O_RDWR);
    const std::string bytes = read_file(words[0], 64 << 20);
    if (::write(fbdev.get(), bytes.data(), bytes.size()) != std::ssize(bytes)) {
        fail_errno("cannot write");
    }
    sync_and_stay(fbdev);
}

/// FILE: the same through a mapping.
void map_and_sync(Words words) {
    const Mapping mapping = map_fbdev();
    std::ranges::copy(load(words[0]), mapping.pixels().begin());
    sync_and_stay(open_device(find_display({}).fbdev, O_RDWR));
}

/// FILE...: writes each through a mapping, one a second, and asks for nothing.
void map_each_second(Words words) {
    const Mapping mapping = map_fbdev();
    for (const std::string& file : words) {
        std::ranges::copy(load(file), mapping.pixels().begin());
        std::this_thread::sleep_for(1s);
    }
}

/// FILE FILE X Y W H...: commits the first, then the second with those clips, and waits.
void commit_clips(Words words) {
    Canvas canvas;
    paint(canvas, load(words[0]));
    canvas.commit();
    paint(canvas, load(words[1]));
    std::vector<Rect> clips;
    for (words = words.subspan(2); words.size() >= 4; words = words.subspan(4)) {
        clips.push_back(
            {std::stoi(words[0]), std::stoi(words[1]), std::stoi(words[2]), std::stoi(words[3])});
    }
    canvas.commit(clips);
    Framebuffer framebuffer;
    refresh_and_wait(framebuffer, whole(canvas.size()));
}

void require(int result) {
    if (result != 0) {
        fail_errno("a DRM call failed");
    }
}

/// FILE: with legacy KMS, shows it from (16, 8) of a larger buffer. Then blackens that buffer, and
/// marks as dirty one corner, and all of it once the CRTC is off.
void pan_and_dirty(Words words) {
    constexpr int left = 16;
    constexpr int top = 8;
    const DisplayInfo display = find_display({});
    const auto [width, height] = display.size;
    const Fd card = open_device(display.card, O_RDWR);
    const drmModeRes* resources = drmModeGetResources(card.get());
    drmModeConnector* connector = drmModeGetConnector(card.get(), resources->connectors[0]);

    std::uint32_t handle = 0, pitch = 0, id = 0;
    std::uint64_t bytes = 0, offset = 0;
    require(drmModeCreateDumbBuffer(card.get(), width + left, height + top, 32, 0, &handle, &pitch,
                                    &bytes));
    require(drmModeMapDumbBuffer(card.get(), handle, &offset));
    require(drmModeAddFB(card.get(), width + left, height + top, 24, 32, pitch, handle, &id));
    const Mapping mapping(card, bytes, PROT_READ | PROT_WRITE, static_cast<off_t>(offset));
    const Pixels pixels = load(words[0]);
    for (int y = 0; y < height; ++y) {
        std::copy_n(&pixels[y * width], width, &mapping.pixels()[(top + y) * pitch / 4 + left]);
    }
    require(drmModeSetCrtc(card.get(), resources->crtcs[0], id, left, top, resources->connectors, 1,
                           connector->modes));

    std::ranges::fill(mapping.pixels(), 0);
    drmModeClip corner{0, 0, left + 10, top + 5};
    require(drmModeDirtyFB(card.get(), id, &corner, 1));
    for (const std::uint32_t property : std::span(connector->props, connector->count_props)) {
        if (drmModeGetProperty(card.get(), property)->name == std::string_view("DPMS")) {
            require(drmModeConnectorSetProperty(card.get(), connector->connector_id, property,
                                                DRM_MODE_DPMS_OFF));
        }
    }
    require(drmModeDirtyFB(card.get(), id, nullptr, 0));
}

/// FILE: commits it, and keeps the card until it is killed.
void commit_and_stay(Words words) {
    Canvas canvas;
    paint(canvas, load(words[0]));
    canvas.commit();
    ::pause();
}

/// FILE COUNT: commits it that often, and prints the seconds from the first to the last.
void flip(Words words) {
    Canvas canvas;
    paint(canvas, load(words[0]));
    const auto start = std::chrono::steady_clock::now();
    for (int left = std::stoi(words[1]); left > 0; --left) {
        canvas.commit();
    }
    fmt::print("{}\n",
               std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
}

/// Black and white rectangles by one of the three ways in.
class Scribbler {
public:
    Scribbler(const std::string& way, unsigned seed) : random_(seed) {
        if (way == "canvas") {
            canvas_.emplace();
        }
        by_mapping_ = way == "map";
    }

    Rect scribble() {
        const auto [width, height] = framebuffer_.size();
        Rect area{below(width), below(height)};
        area.width = 1 + below(std::min(width - area.x, 24));
        area.height = 1 + below(std::min(height - area.y, 8));
        const std::uint32_t colour = below(2) * white;
        if (!canvas_ && !by_mapping_) {
            framebuffer_.draw(area, Pixels(area.width * area.height, colour));
            return area;
        }
        for (int y = area.y; y < bottom(area); ++y) {
            const auto row = canvas_ ? canvas_->row(y) : mapping_.pixels().subspan(y * width);
            std::ranges::fill(row.subspan(area.x, area.width), colour);
        }
        if (canvas_) {
            canvas_->commit({&area, 1});
        }
        return area;
    }

    Framebuffer& framebuffer() { return framebuffer_; }
    std::span<std::uint32_t> mapped() const { return mapping_.pixels(); }

private:
    int below(int limit) { return static_cast<int>(random_() % limit); }

    std::mt19937 random_;
    Framebuffer framebuffer_;
    Mapping mapping_ = map_fbdev();
    std::optional<Canvas> canvas_;
    bool by_mapping_ = false;
};

/// write|map|canvas SEED COUNT
void scribble(Words words) {
    Scribbler scribbler(words[0], std::stoi(words[1]));
    for (int left = std::stoi(words[2]); left > 0; --left) {
        scribbler.scribble();
    }
}

/// COUNT: inverts a block that often, each time somewhere else, and waits for the glass.
void update(Words words) {
    constexpr int side = 8;
    Framebuffer framebuffer;
    const Mapping mapping = map_fbdev();
    const auto [width, height] = framebuffer.size();
    for (int i = 0, count = std::stoi(words[0]); i < count; ++i) {
        const Rect area{i * 37 % (width - side), i * 101 % (height - side), side, side};
        const std::uint32_t colour = mapping.pixels()[area.y * width + area.x] ^ white;
        framebuffer.draw(area, Pixels(side * side, colour));
        refresh_and_wait(framebuffer, area);
    }
}

/// write|map|canvas: draws and asks until the device has gone, then uses its mapping once more.
void outlive(Words words) {
    Scribbler scribbler(words[0], ::getpid());
    scribbler.scribble();
    fmt::print("drawing\n");
    std::fflush(stdout);
    try {
        for (;;) {
            scribbler.framebuffer().refresh(scribbler.scribble());
            std::this_thread::sleep_for(1ms);
        }
    } catch (const Error& error) {
        std::ranges::fill(scribbler.mapped(), white);
        fmt::print("{}\n", error.what());
    }
}

}  // namespace
}  // namespace epd

int main(int argc, char** argv) try {
    using namespace epd;
    const std::map<std::string, void (*)(Words)> verbs = {{"map-and-wait", map_and_wait},
                                                          {"map-each-second", map_each_second},
                                                          {"commit-clips", commit_clips},
                                                          {"commit-and-stay", commit_and_stay},
                                                          {"flip", flip},
                                                          {"write-and-sync", write_and_sync},
                                                          {"map-and-sync", map_and_sync},
                                                          {"pan-and-dirty", pan_and_dirty},
                                                          {"scribble", scribble},
                                                          {"update", update},
                                                          {"outlive", outlive}};
    const std::vector<std::string> words(argv + 1, argv + argc);
    verbs.at(words.at(0))(Words(words).subspan(1));
} catch (const std::exception& error) {
    std::fprintf(stderr, "guest-client: %s\n", error.what());
    return 1;
}
