// SPDX-License-Identifier: MIT
#pragma once

#include <string>

#include "bus/eeprom.hpp"
#include "panel/catalog.hpp"

namespace epd {

/// The panel of a record's variant. Fails for one that we have no panel for.
Panel panel_of_record(const InkyRecord& record, const Catalog& catalog);

/// Fails unless the record's variant is `panel`. Returns a warning if the size is another, or
/// empty.
std::string check_record(const InkyRecord& record, const Panel& panel, const Catalog& catalog);

}  // namespace epd
