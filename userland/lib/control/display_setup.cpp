// SPDX-License-Identifier: MIT
#include "control/display_setup.hpp"

#include "base/error.hpp"
#include "bus/device_tree.hpp"

namespace epd {

Setup find_display_setup(const DisplayInfo& display, const WiringChoice& flags) {
    std::optional<Wiring> base;
    if (!display.of_node.empty()) {
        base = wiring_from_tree(display.of_node);
    }
    if (!display.board.empty()) {
        const Wiring board = Catalog().board(display.board);
        // The tree has the lines, and the board's file what a tree cannot say.
        base = base.value_or(board);
        base->eeprom = board.eeprom;
        base->longest_reset = board.longest_reset;
        base->reset_pulse = base->reset_pulse ? base->reset_pulse : board.reset_pulse;
        base->speed_chosen = base->spi_hz != board.spi_hz;
    }
    Setup setup = find_wired_setup(display.panel, flags, base.value_or(Wiring{}), display.name);

    const Size size = setup.panel.size;
    if (const Size given = rotate(display.size, display.rotation); given != size) {
        fail(
            "{} was given a size of {}x{}, but {} is {}x{}; mend the overlay or the module's "
            "parameters",
            display.name, given.width, given.height, setup.panel.id, size.width, size.height);
    }
    // The console's text is light gray, which dithering would make hard to read.
    if (display.console && setup.settings.picture.method == Dither::Auto) {
        setup.settings.picture.method = Dither::None;
    }
    return setup;
}

}  // namespace epd
