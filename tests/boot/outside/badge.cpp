// SPDX-License-Identifier: MIT
// What badge.c does.
#include <array>
#include <cstdio>
#include <epd/screen.hpp>

int main(int argc, char** argv) try {
    std::array<std::uint8_t, 32 * 64> levels{};
    for (std::size_t i = 0; i < levels.size(); ++i) {
        levels.at(i) = static_cast<std::uint8_t>(i % 64 * 4);
    }
    epd::Screen screen;
    screen.show(argc == 2 ? argv[1] : "");
    screen.show({levels, {64, 32}, epd::Screen::Format::Gray}, {.area = epd::Rect{8, 16, 64, 32}});
} catch (const std::exception& error) {
    std::fprintf(stderr, "badge: %s\n", error.what());
    return 1;
}
