// SPDX-License-Identifier: MIT
#include "setup/identify.hpp"

#include <algorithm>

#include "base/error.hpp"

namespace epd {

Panel identify_panel(const Wiring& wiring, const Catalog& catalog) {
    return panel_of_record(read_inky_eeprom(wiring.eeprom), catalog);
}

Panel panel_of_record(const InkyRecord& record, const Catalog& catalog) {
    const auto [width, height] = record.size;
    std::vector<std::string> ignored;
    for (Panel& panel : catalog.panels(ignored)) {
        if (std::ranges::count(panel.inky_variants, record.variant) == 0) {
            continue;
        }
        if (panel.size != record.size && panel.size != Size{height, width}) {
            fail(
                "the board's EEPROM contradicts itself: it says {}x{}, but its variant {} is {}, "
                "of {}x{}; give --panel ID",
                width, height, record.variant, panel.id, panel.size.width, panel.size.height);
        }
        return std::move(panel);
    }
    fail(
        "the board's EEPROM names an unknown variant, {} ({}x{}); if `epdctl panels` lists the "
        "panel, give --panel ID",
        record.variant, width, height);
}

}  // namespace epd
