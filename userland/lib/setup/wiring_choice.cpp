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

/// `lines` has commas between them.
void move_pins(std::vector<Pin>& pins, const std::string& lines, const std::string& chip,
               const Pin& neighbour) {
    if (lines.empty()) {
        for (Pin& pin : pins) {
            move_pin(pin, {}, chip);
        }
        return;
    }
    const Pin first = pins.empty() ? neighbour : pins.front();
    pins.clear();
    for (const std::string_view line : split(lines, ',')) {
        if (trim(line).empty() || pins.size() == most_chips) {
            fail("{} is not from 1 to {} lines with commas between them", quote(lines), most_chips);
        }
        move_pin(pins.emplace_back(first), std::string(trim(line)), chip);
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
    const Pin neighbour = wiring.reset.empty() ? Pin{} : wiring.reset.front();
    const bool several = choice.chip_select.find(',') != std::string::npos;
    move_pin(wiring.power, choice.power, choice.gpiochip, neighbour);
    move_pin(wiring.chip_select, several ? "" : choice.chip_select, choice.gpiochip, neighbour);
    move_pins(wiring.chip_selects, several ? choice.chip_select : "", choice.gpiochip, neighbour);
    move_pins(wiring.dc, choice.dc, choice.gpiochip, neighbour);
    move_pins(wiring.reset, choice.reset, choice.gpiochip, neighbour);
    move_pins(wiring.busy, choice.busy, choice.gpiochip, neighbour);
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
    if (wiring.reset.empty() || wiring.busy.empty()) {
        fail("the wiring is not known; give --board NAME, or all of --dc, --reset and --busy");
    }
    return wiring;
}

Wiring fit_wiring(Wiring wiring, const Panel& panel) {
    const std::size_t selects = panel.split.selects();
    const bool it8951 = panel.chip.family == Family::It8951;
    if (selects == 0) {
        wiring.chip_selects.clear();
    } else if (wiring.chip_selects.size() != selects) {
        fail(
            "{} has {} chip selects, and this wiring has {}; name its own board, or give the lines "
            "as --chip-select A,B",
            panel.id, selects, std::max<std::size_t>(wiring.chip_selects.size(), 1));
    }
    if (selects > 0 || it8951) {
        // These come with a HAT of their own, on the board's pins but without its habits.
        wiring.longest_reset.reset();
    }
    if (it8951) {
        wiring.dc.clear();
        wiring.power.reset();
        wiring.can_read = false;
    } else if (wiring.dc.empty()) {
        fail("the wiring has no D/C line; give --board NAME, or all of --dc, --reset and --busy");
    }
    if (panel.spi_hz && !wiring.speed_chosen) {
        wiring.spi_hz = it8951 ? *panel.spi_hz : std::min(wiring.spi_hz, *panel.spi_hz);
    }
    // GregDMeyer/IT8951 pulls HRDY down, so that a missing board is never taken to be ready.
    wiring.busy_pulled_up = panel.chip.idles_high() && !it8951;
    return wiring;
}

}  // namespace epd
