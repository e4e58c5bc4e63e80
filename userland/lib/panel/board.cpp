// SPDX-License-Identifier: MIT
#include "base/error.hpp"
#include "base/items.hpp"
#include "base/text.hpp"
#include "base/toml_table.hpp"
#include "panel/catalog.hpp"

namespace epd {
namespace {

/// As Pin::chip wants it.
std::string read_chips(const TomlValue& value) {
    std::vector<std::string> chips;
    for (const TomlValue& label : value.one_or_list()) {
        chips.push_back(label.text());
    }
    return join_as(chips, "|");
}

Pin read_pin(const TomlValue& value, const std::string& chip) {
    Pin pin{chip, value.is_text() ? value.text() : std::to_string(value.integer(0, 0xFFFF))};
    if (pin.line.empty()) {
        value.fail(formatted("{} must be a line's offset or name", value.key()));
    }
    return pin;
}

std::vector<Pin> read_pins(const TomlValue& value, const std::string& chip) {
    return converted(listed_lines(value),
                     [&](const TomlValue& line) { return read_pin(line, chip); });
}

}  // namespace

std::vector<TomlValue> listed_lines(const TomlValue& value) {
    std::vector<TomlValue> lines = value.one_or_list();
    if (lines.empty() || lines.size() > most_chips) {
        value.fail(formatted("{} must have from 1 to {} lines", value.key(), most_chips));
    }
    return lines;
}

Wiring parse_board(std::string_view bytes, std::string_view origin) {
    const TomlTable file = TomlTable::parse(
        bytes, origin,
        {"format", "spi", "speed", "gpiochip", "dc", "reset", "busy", "power", "chip_select",
         "chip_selects", "reset_pulse", "longest_reset", "can_read", "eeprom"});
    file.require_format(1);
    const auto chips = file.find("gpiochip");
    const std::string chip = chips ? read_chips(*chips) : "";
    Wiring wiring;
    wiring.spi = file.at("spi").text();
    wiring.reset = read_pins(file.at("reset"), chip);
    wiring.busy = read_pins(file.at("busy"), chip);
    if (const auto dc = file.find("dc")) {
        wiring.dc = read_pins(*dc, chip);
    }
    if (const auto selects = file.find("chip_selects")) {
        wiring.chip_selects = read_pins(*selects, chip);
    }
    if (const auto power = file.find("power")) {
        wiring.power = read_pin(*power, chip);
    }
    if (const auto chip_select = file.find("chip_select")) {
        wiring.chip_select = read_pin(*chip_select, chip);
    }
    if (const auto speed = file.find("speed")) {
        wiring.spi_hz = static_cast<std::uint32_t>(speed->integer(1000, 100'000'000));
    }
    if (const auto pulse = file.find("reset_pulse")) {
        wiring.reset_pulse = pulse->duration(200us, 1s);
    }
    if (const auto longest = file.find("longest_reset")) {
        wiring.longest_reset = longest->duration(200us, 1s);
    }
    if (const auto can_read = file.find("can_read")) {
        wiring.can_read = can_read->boolean();
    }
    if (const auto eeprom = file.find("eeprom")) {
        wiring.eeprom = eeprom->text();
    }
    return wiring;
}

}  // namespace epd
