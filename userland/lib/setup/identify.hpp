// SPDX-License-Identifier: MIT
#pragma once

#include "bus/eeprom.hpp"
#include "panel/catalog.hpp"

namespace epd {

/// The panel that the board's EEPROM names.
Panel identify_panel(const Wiring& wiring, const Catalog& catalog);

/// The panel of a record's variant. Fails unless the record's size agrees.
Panel panel_of_record(const InkyRecord& record, const Catalog& catalog);

}  // namespace epd
