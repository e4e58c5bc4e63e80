// SPDX-License-Identifier: MIT
#include "setup/wiring_choice.hpp"

#include "base/error.hpp"
#include "base/text.hpp"

namespace epd {
namespace {

/// A name is looked for on every chip; an offset keeps to the chip of the line that it replaces.
void move_pin(Pin& pin, const std::string& line, const std::string& chip) {
    if (!line.empty()) {
        const bool offset = line.find_first_not_of("0123456789") == std::string::npos;
        pin = {offset ? pin.chip : "", line};
    }
    if (!chip.empty()) {
        pin.chip = chip;
    }
}

void move_pin(std::optional<Pin>& pin, const std::string& line, const std::string& chip,
              const Pin& neighbour) {
    if (lower(line) == "none") {
        pin.reset();
    } else if (pin || !line.empty()) {
        pin = pin.value_or(neighbour);
        move_pin(*pin, line, chip);
    }
}

Wiring lay_over(Wiring wiring, const WiringChoice& choice) {
    if (!choice.spi.empty()) {
        wiring.spi = choice.spi;
    }
    if (choice.spi_hz != 0) {
        wiring.spi_hz = choice.spi_hz;
        wiring.speed_chosen = true;
    }
    if (!choice.eeprom.empty()) {
        wiring.eeprom = lower(choice.eeprom) == "none" ? "" : choice.eeprom;
    }
    move_pin(wiring.power, choice.power, choice.gpiochip, wiring.dc);
    move_pin(wiring.chip_select, choice.chip_select, choice.gpiochip, wiring.dc);
    move_pin(wiring.dc, choice.dc, choice.gpiochip);
    move_pin(wiring.reset, choice.reset, choice.gpiochip);
    move_pin(wiring.busy, choice.busy, choice.gpiochip);
    if (choice.reset_pulse) {
        wiring.reset_pulse = choice.reset_pulse;
    }
    wiring.can_read = choice.can_read.value_or(wiring.can_read);
    return wiring;
}

}  // namespace

Wiring choose_wiring(Wiring base, const WiringChoice& settings, const WiringChoice& flags,
                     const Catalog& catalog) {
    // Pins in the settings belong to the settings' board, not to another that a flag names.
    const bool other_board = !flags.board.empty() && !settings.board.empty() &&
                             lower(flags.board) != lower(settings.board);
    if (const std::string& board = flags.board.empty() ? settings.board : flags.board;
        !board.empty()) {
        base = catalog.board(board);
    }
    Wiring wiring = lay_over(other_board ? base : lay_over(base, settings), flags);
    if (wiring.dc.line.empty() || wiring.reset.line.empty() || wiring.busy.line.empty()) {
        fail("the wiring is not known; give --board NAME, or all of --dc, --reset and --busy");
    }
    return wiring;
}

}  // namespace epd
