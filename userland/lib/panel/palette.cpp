// SPDX-License-Identifier: MIT

#include "base/error.hpp"
#include "base/file.hpp"
#include "base/items.hpp"
#include "panel/catalog.hpp"
#include "panel/inks.hpp"

namespace epd {

TomlValue palette_inks(std::string_view bytes, std::string_view origin) {
    const TomlTable file = TomlTable::parse(bytes, origin, {"format", "inks"});
    file.require_format(1);
    return file.at("inks");
}

Palette load_palette(const std::filesystem::path& path, const Palette& inks) {
    const TomlValue table = palette_inks(read_file(path, toml_size_limit), path.string());
    const Palette given = read_inks(table);
    Palette palette;
    for (const Swatch& swatch : inks) {
        const Swatch* found = find_by(given, &Swatch::ink, swatch.ink);
        if (found == nullptr) {
            table.fail(
                formatted("the panel has {} ink, which is missing here", name_of(swatch.ink)));
        }
        palette.push_back(*found);
    }
    return palette;
}

}  // namespace epd
