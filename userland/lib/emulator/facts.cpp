// SPDX-License-Identifier: MIT
#include "emulator/facts.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "base/items.hpp"

namespace epd::emulator {

Commands operator+(Commands base, const Commands& more) {
    base.insert(base.end(), more.begin(), more.end());
    return base;
}

Command with_role(Role role, std::uint8_t code, std::string_view name) {
    return {.code = code, .name = name, .role = role};
}

Command with_forms(std::uint8_t code, std::string_view name, Length length) {
    return {.code = code, .name = name, .length = length, .acts_at_end = true};
}

const Command* ChipFacts::find(std::uint8_t code) const {
    const auto found = std::ranges::find(commands.rbegin(), commands.rend(), code, &Command::code);
    return found != commands.rend() ? &*found : nullptr;
}

const ChipFacts& facts_of(std::string_view chip) {
    // A program that emulates one family does not pay for the other's tables.
    static const std::vector<ChipFacts> solomon = solomon_chips();
    if (const ChipFacts* found = find_by(solomon, &ChipFacts::name, chip)) {
        return *found;
    }
    static const std::vector<ChipFacts> others = ultrachip_chips();
    if (const ChipFacts* found = find_by(others, &ChipFacts::name, chip)) {
        return *found;
    }
    // GregDMeyer/IT8951 quotes its clock from the datasheet.
    static const ChipFacts it8951{.name = "IT8951",
                                  .protocol = Protocol::It8951,
                                  .ram = {2048, 2048},
                                  .max_write_hz = 24'000'000,
                                  .max_read_hz = 24'000'000};
    if (chip == it8951.name) {
        return it8951;
    }
    fail("the emulator has no model of the controller {}", chip);
}

}  // namespace epd::emulator
