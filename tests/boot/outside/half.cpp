// SPDX-License-Identifier: MIT
// Blackens the top half of an emulated panel. Includes the headers that badge.cpp does not.
#include <epd/canvas.hpp>
#include <epd/display.hpp>
#include <epd/framebuffer.hpp>
#include <vector>

int main() {
    epd::Display display = epd::Display::emulate("waveshare-2in9-v2", "panel");
    const auto [width, height] = display.size();
    std::vector<std::uint32_t> pixels(static_cast<std::size_t>(width) * height / 2, 0x000000);
    pixels.resize(2 * pixels.size(), 0xffffff);
    display.show(pixels);
}
