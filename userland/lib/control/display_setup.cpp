// SPDX-License-Identifier: MIT
#include "control/display_setup.hpp"

#include "base/error.hpp"
#include "bus/device_tree.hpp"
#include "panel/vcom.hpp"

namespace epd {

Setup find_display_setup(const DisplayInfo& display, const WiringChoice& flags,
                         const std::string& vcom) {
    std::optional<Wiring> base;
    if (!display.of_node.empty()) {
        base = wiring_from_tree(display.of_node);
    }
    if (!display.board.empty()) {
        const Wiring board = Catalog().board(display.board);
        // The tree has the lines, and the board's file what a tree cannot say.
        base = base.value_or(board);
        for (const auto lines :
             {&Wiring::dc, &Wiring::reset, &Wiring::busy, &Wiring::chip_selects}) {
            std::vector<Pin>& given = *base.*lines;
            const std::vector<Pin>& own = board.*lines;
            if (given.size() < own.size() && (given.empty() || lines != &Wiring::chip_selects)) {
                given.insert(given.end(), own.begin() + std::ssize(given), own.end());
            }
        }
        base->eeprom = board.eeprom;
        base->longest_reset = board.longest_reset;
        base->reset_pulse = base->reset_pulse ? base->reset_pulse : board.reset_pulse;
        base->speed_chosen = base->spi_hz != board.spi_hz;
    }
    Setup setup = find_wired_setup(display.panel, flags, base.value_or(Wiring{}), display.name);

    set_vcom(setup.panel, vcom);
    if (!setup.panel.vcom && !display.of_node.empty()) {
        set_vcom(setup.panel, vcom_from_tree(display.of_node));
    }
    require_vcom(setup.panel);

    const Size size = setup.panel.size;
    if (const Size given = rotate(display.size, display.rotation); given != size) {
        fail(
            "{} was given a size of {}x{}, but {} is {}x{}; mend the overlay or the module's "
            "parameters",
            display.name, given.width, given.height, setup.panel.id, size.width, size.height);
    }
    setup.settings.picture.console = display.console;
    return setup;
}

}  // namespace epd
