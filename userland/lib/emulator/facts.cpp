// SPDX-License-Identifier: MIT
#include "emulator/facts.hpp"

#include <algorithm>

#include "base/error.hpp"

namespace epd::emulator {

Commands operator+(Commands base, const Commands& more) {
    base.insert(base.end(), more.begin(), more.end());
    return base;
}

Command with_role(Role role, std::uint8_t code, std::string_view name) {
    return {.code = code, .name = name, .role = role};
}

const Command* ChipFacts::find(std::uint8_t code) const {
    const auto found = std::ranges::find(commands.rbegin(), commands.rend(), code, &Command::code);
    return found != commands.rend() ? &*found : nullptr;
}

const ChipFacts& facts_of(std::string_view chip) {
    static const std::array families = {solomon_chips(), ultrachip_chips()};
    for (const auto& family : families) {
        if (const auto found = std::ranges::find(family, chip, &ChipFacts::name);
            found != family.end()) {
            return *found;
        }
    }
    fail("the emulator has no model of the controller {}", chip);
}

}  // namespace epd::emulator
