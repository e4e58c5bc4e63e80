// SPDX-License-Identifier: MIT
#include "panel/waits.hpp"

#include <array>

namespace epd {

Waits read_waits(const TomlValue& value, Waits waits) {
    struct Key {
        const char* name;
        Duration Waits::* wait;
        Duration least{};
    };
    // The least reset is that of the GDEM0097Z61's datasheet.
    constexpr auto keys = std::to_array<Key>({
        {"before_reset", &Waits::before_reset},
        {"reset_pulse", &Waits::reset_pulse, 200us},
        {"after_reset", &Waits::after_reset, 200us},
        {"after_ready", &Waits::after_ready},
        {"after_soft_reset", &Waits::after_soft_reset},
        {"after_power_on", &Waits::after_power_on},
        {"after_refresh", &Waits::after_refresh},
        {"after_power_off", &Waits::after_power_off},
        {"before_command", &Waits::before_command},
        {"after_sleep", &Waits::after_sleep},
    });
    std::vector<std::string> names;
    names.reserve(keys.size());
    for (const Key& key : keys) {
        names.emplace_back(key.name);
    }
    const TomlTable table = value.table(names);
    for (const Key& key : keys) {
        if (const auto given = table.find(key.name)) {
            waits.*key.wait = given->duration(key.least, 10s);
        }
    }
    return waits;
}

}  // namespace epd
