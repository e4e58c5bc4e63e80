// SPDX-License-Identifier: MIT
#include "setup/identify.hpp"

#include "base/error.hpp"
#include "base/items.hpp"

namespace epd {
namespace {

constexpr std::string_view overrule =
    "if the EEPROM is wrong, give --panel ID with --eeprom none, or set wiring.eeprom = \"none\"";

bool has_variant(const Panel& panel, int variant) {
    return is_among(variant, panel.inky_variants);
}

}  // namespace

Panel panel_of_record(const InkyRecord& record, const Catalog& catalog) {
    if (auto panel = catalog.inky_panel(record.variant)) {
        return *std::move(panel);
    }
    fail("the board's EEPROM names an unknown variant, {} ({}x{}), so nothing was sent; {}",
         record.variant, record.size.width, record.size.height, overrule);
}

std::string check_record(const InkyRecord& record, const Panel& panel, const Catalog& catalog) {
    if (!has_variant(panel, record.variant)) {
        fail("the board's EEPROM says that this is {}, not {}, so nothing was sent; {}",
             panel_of_record(record, catalog).id, panel.id, overrule);
    }
    const auto [width, height] = record.size;
    if (panel.size == record.size || panel.size == Size{height, width}) {
        return {};
    }
    // Factory records have had the wrong size, as pimoroni/inky's issue 102 shows.
    return formatted(
        "the board's EEPROM contradicts itself: it says {}x{}, but its variant {} is {}, of {}x{}; "
        "the variant is believed",
        width, height, record.variant, panel.id, panel.size.width, panel.size.height);
}

}  // namespace epd
