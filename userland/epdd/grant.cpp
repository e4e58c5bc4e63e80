// SPDX-License-Identifier: MIT
#include "epdd/grant.hpp"

#include <unistd.h>

#include <set>

#include "base/accounts.hpp"
#include "base/error.hpp"
#include "base/text.hpp"
#include "bus/pins.hpp"
#include "bus/spidev.hpp"

namespace epd {

void grant_nodes(const Wiring& wiring, const std::string& user) {
    const auto owner = user_id(user);
    if (!owner) {
        fail("there is no user {} in /etc/passwd", quote(user));
    }
    require_spi_device(wiring.spi);
    std::set<std::filesystem::path> nodes = {wiring.spi};
    for (const PlacedPin& pin : place_pins(wiring).all()) {
        nodes.insert(pin.node);
    }
    if (is_present(wiring.eeprom)) {
        nodes.insert(wiring.eeprom);
    }
    for (const auto& node : nodes) {
        if (!std::filesystem::is_character_file(node)) {
            fail("{} is not a device", node.string());
        }
    }
    for (const auto& node : nodes) {
        if (::chown(node.c_str(), *owner, static_cast<gid_t>(-1)) != 0) {
            fail_errno("cannot give {} to {}", node.string(), user);
        }
    }
}

}  // namespace epd
