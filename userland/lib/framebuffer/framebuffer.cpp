// SPDX-License-Identifier: MIT
#include "epd/framebuffer.hpp"

#include <fcntl.h>
#include <sys/ioctl.h>

#include <algorithm>
#include <limits>
#include <vector>

#include "base/error.hpp"
#include "base/file.hpp"
#include "base/ranges.hpp"
#include "base/units.hpp"
#include "framebuffer/displays.hpp"
#include "uapi/epdfb.h"

namespace epd {
namespace {

static_assert(static_cast<int>(Mode::Auto) == EPDFB_MODE_AUTO &&
              static_cast<int>(Mode::Full) == EPDFB_MODE_FULL &&
              static_cast<int>(Mode::Fast) == EPDFB_MODE_FAST &&
              static_cast<int>(Mode::Partial) == EPDFB_MODE_PARTIAL &&
              static_cast<int>(Mode::Gray) == EPDFB_MODE_GRAY);

std::uint16_t to_rgb565(std::uint32_t xrgb) {
    return (xrgb >> 8 & 0xF800) | (xrgb >> 5 & 0x07E0) | (xrgb >> 3 & 0x001F);
}

void write_at(const DisplayInfo& display, const Fd& fbdev, std::span<const std::byte> bytes,
              off_t offset) {
    while (!bytes.empty()) {
        const ssize_t written = ::pwrite(fbdev.get(), bytes.data(), bytes.size(), offset);
        if (written < 0 && errno == EBUSY) {
            fail("a DRM client has {} in place of the console; close it first", display.name);
        }
        if (written <= 0) {
            fail_errno("cannot write to {}", display.fbdev.string());
        }
        bytes = bytes.subspan(written);
        offset += written;
    }
}

template <typename Pixel>
void write_area(const DisplayInfo& display, const Fd& fbdev, Rect area,
                std::span<const Pixel> pixels) {
    // Whole rows go in one write, so that the daemon never sees half a picture.
    const int rows = area.width == display.size.width ? area.height : 1;
    for (int y = 0; y < area.height; y += rows) {
        write_at(display, fbdev, std::as_bytes(pixels.subspan(y * area.width, rows * area.width)),
                 sizeof(Pixel) * ((area.y + y) * display.size.width + area.x));
    }
}

void check_result(const DisplayInfo& display, int error) {
    if (error == EIO) {
        fail("the refresh of {} failed; see epdctl status", display.name);
    }
    if (error == EOPNOTSUPP) {
        fail("{} lacks that refresh mode; epdctl panels lists those it has", display.panel);
    }
    if (error != 0) {
        fail("the refresh of {} failed: {}; see epdctl status", display.name, std::strerror(error));
    }
}

}  // namespace

struct Framebuffer::Impl {
    DisplayInfo display;
    Fd node = open_device(display.node, O_RDONLY);
    Fd fbdev = open_device(display.fbdev, O_WRONLY);
};

Framebuffer::Framebuffer(const std::string& name) : impl_(new Impl{find_display(name)}) {}
Framebuffer::Framebuffer(Framebuffer&&) noexcept = default;
Framebuffer& Framebuffer::operator=(Framebuffer&&) noexcept = default;
Framebuffer::~Framebuffer() = default;

Size Framebuffer::size() const {
    return impl_->display.size;
}

void Framebuffer::draw(Rect area, std::span<const std::uint32_t> pixels) {
    const DisplayInfo& display = impl_->display;
    check_area(display, area);
    if (std::ssize(pixels) != area.width * area.height) {
        fail("an area of {}x{} takes {} pixels, not {}", area.width, area.height,
             area.width * area.height, pixels.size());
    }
    if (display.depth == 32) {
        write_area(display, impl_->fbdev, area, pixels);
        return;
    }
    std::vector<std::uint16_t> narrow(pixels.size());
    ranges::transform(pixels, narrow.begin(), to_rgb565);
    write_area<std::uint16_t>(display, impl_->fbdev, area, narrow);
}

std::uint64_t Framebuffer::refresh(Rect area, Mode mode) {
    check_area(impl_->display, area);
    epdfb_refresh request{.rect = {static_cast<__u32>(area.x), static_cast<__u32>(area.y),
                                   static_cast<__u32>(area.width), static_cast<__u32>(area.height)},
                          .mode = static_cast<__u32>(mode)};
    if (::ioctl(impl_->node.get(), EPDFB_IOC_REFRESH, &request) != 0) {
        fail_errno("cannot ask for a refresh of {}", impl_->display.name);
    }
    return request.marker;
}

void Framebuffer::wait(std::uint64_t marker, std::chrono::milliseconds timeout) {
    using std::chrono::milliseconds;
    using std::chrono::steady_clock;
    const std::string& name = impl_->display.name;
    timeout = std::clamp(timeout, 0ms, milliseconds(std::numeric_limits<__u32>::max()));
    const auto deadline = steady_clock::now() + timeout;
    for (;;) {
        const auto left = std::chrono::ceil<milliseconds>(deadline - steady_clock::now());
        epdfb_wait request{.marker = marker,
                           .timeout_ms = static_cast<__u32>(std::max(left, 0ms).count())};
        if (::ioctl(impl_->node.get(), EPDFB_IOC_WAIT, &request) == 0) {
            check_result(impl_->display, static_cast<int>(request.error));
            return;
        }
        switch (errno) {
        case EINTR:
            continue;
        case ENOTCONN:
            fail("epdd is not running for {0}; start it (sudo systemctl start epdd@{0})", name);
        case ETIMEDOUT:
            fail("epdd has not refreshed {} after {:g} s; see epdctl status", name,
                 seconds(timeout));
        default:
            fail_errno("cannot wait for marker {} of {}", marker, name);
        }
    }
}

}  // namespace epd
