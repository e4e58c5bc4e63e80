// SPDX-License-Identifier: MIT
#include <algorithm>

#include "base/error.hpp"
#include "base/file.hpp"
#include "panel/catalog.hpp"
#include "panel/inks.hpp"

namespace epd {

Palette load_palette(const std::filesystem::path& path, const Palette& inks) {
    const TomlTable file =
        TomlTable::parse(read_file(path, toml_size_limit), path.string(), {"format", "inks"});
    file.require_format(1);
    const Palette given = read_inks(file.at("inks"));
    Palette palette;
    for (const Swatch& swatch : inks) {
        const auto found = std::ranges::find(given, swatch.ink, &Swatch::ink);
        if (found == given.end()) {
            file.at("inks").fail(
                fmt::format("the panel has {} ink, which is missing here", name_of(swatch.ink)));
        }
        palette.push_back(*found);
    }
    return palette;
}

}  // namespace epd
