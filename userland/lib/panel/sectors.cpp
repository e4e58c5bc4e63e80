// SPDX-License-Identifier: MIT
#include "panel/sectors.hpp"

#include "base/error.hpp"
#include "picture/geometry.hpp"

namespace epd {
namespace {

Sector read_sector(const TomlValue& value, const Chip& chip, Size size, int count) {
    const TomlTable table = value.table(
        {"x", "y", "width", "height", "bottom_up", "right_to_left", "interleaved", "powered_by"});
    const auto number = [&table](const char* key, int least, int most, int otherwise) {
        const auto given = table.find(key);
        return given ? static_cast<int>(given->integer(least, most)) : otherwise;
    };
    const auto flag = [&table](const char* key) {
        return table.find(key) && table.at(key).boolean();
    };
    Sector sector{.area = {number("x", 0, size.width, 0), number("y", 0, size.height, 0),
                           number("width", 16, size.width, size.width),
                           number("height", 16, size.height, size.height)},
                  .bottom_up = flag("bottom_up"),
                  .right_to_left = flag("right_to_left"),
                  .interleaved = flag("interleaved")};
    const Rect area = sector.area;
    if (!lies_inside(area, size) || area.width > chip.ram.width || area.height > chip.ram.height) {
        value.fail(formatted("each chip's part must lie on the glass, and fit the {}x{} of the {}",
                             chip.ram.width, chip.ram.height, chip.name));
    }
    // Two SSD16xx may both be sent the byte that their seam lies in.
    const bool solomon = chip.family == Family::Ssd16xx;
    const int step = chip.family == Family::Colour ? 8 / chip.pixel_bits : 8;
    if ((sector.right_to_left ? right(area) : area.x) % step != 0 ||
        (!solomon && area.width % step != 0)) {
        value.fail(formatted("the {} takes its part in steps of {} columns", chip.name, step));
    }
    if (sector.interleaved && chip.family != Family::Colour) {
        value.fail("interleaved is for colour panels");
    }
    if (table.find("powered_by")) {
        if (chip.family != Family::Uc81xx) {
            value.fail("powered_by is for UC81xx panels");
        }
        sector.powered_by = number("powered_by", 0, count - 1, 0);
    }
    return sector;
}

void require_addressing(const TomlValue& value, const Split& split, const Chip& chip) {
    const bool pair = split.sectors.size() == 2;
    const bool solomon = chip.family == Family::Ssd16xx;
    const bool four_ink = chip.family == Family::Colour && chip.pixel_bits == 2;
    bool known = !solomon && chip.family != Family::It8951 && chip.windows != Windows::Headed;
    if (split.addressing != Addressing::Selects) {
        known = pair &&
                (split.addressing == Addressing::HighBit ? solomon && !chip.forerunner : four_ink);
    }
    if (!known) {
        value.fail(formatted("no driver is known to address {} of the {} in that way",
                             split.sectors.size(), chip.name));
    }
}

}  // namespace

Split read_split(const TomlTable& file, const Chip& chip, Size size) {
    if (!file.find("addressing") && !file.find("chips")) {
        return {};
    }
    const TomlValue addressing = file.at("addressing");
    const TomlValue chips = file.at("chips");
    const std::vector<TomlValue> items = chips.list();
    if (items.size() < 2 || items.size() > most_chips) {
        chips.fail(formatted("chips must list from 2 to {}", most_chips));
    }
    Split split{static_cast<Addressing>(1 + addressing.choice({"selects", "high-bit", "a2"}))};
    int covered = 0;
    for (const TomlValue& item : items) {
        const Sector sector = read_sector(item, chip, size, static_cast<int>(items.size()));
        for (const Sector& earlier : split.sectors) {
            if (!is_empty(intersect(earlier.area, sector.area))) {
                item.fail("this chip's part overlaps another's");
            }
        }
        covered += sector.area.width * sector.area.height;
        split.sectors.push_back(sector);
    }
    if (covered != size.width * size.height) {
        chips.fail("the chips leave part of the glass undriven");
    }
    for (const Sector& sector : split.sectors) {
        if (sector.powered_by && split.sectors.at(*sector.powered_by).powered_by) {
            chips.fail("powered_by must name a chip that has supplies of its own");
        }
    }
    require_addressing(addressing, split, chip);
    return split;
}

}  // namespace epd
