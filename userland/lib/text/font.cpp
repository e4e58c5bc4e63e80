// SPDX-License-Identifier: MIT
#include "text/font.hpp"

#include <unistd.h>

#include <filesystem>
#include <mutex>
#include <set>

#include "base/error.hpp"
#include "base/items.hpp"
#include "base/ranges.hpp"
#include "base/text.hpp"
#include "text/pango.hpp"

namespace epd {
namespace {

bool names_file(const std::string& name) {
    const std::string ending = lower(std::filesystem::path(name).extension().string());
    return name.find('/') != name.npos || ending == ".ttf" || ending == ".otf" || ending == ".ttc";
}

/// Whatever the desktop prefers.
void hint_for_one_bit(void* pattern, void* /*unused*/) {
    constexpr int full_hinting = 3;
    for (const char* property : {"antialias", "hinting", "hintstyle"}) {
        pango().FcPatternDel(pattern, property);
    }
    pango().FcPatternAddBool(pattern, "antialias", 0);
    pango().FcPatternAddBool(pattern, "hinting", 1);
    pango().FcPatternAddInteger(pattern, "hintstyle", full_hinting);
}

Foreign new_font_map() {
    Foreign map(pango().pango_ft2_font_map_new(), pango().g_object_unref);
    pango().pango_fc_font_map_set_default_substitute(map.get(), hint_for_one_bit, nullptr, nullptr);
    return map;
}

Font font_in_file(const std::string& path) {
    if (::access(path.c_str(), R_OK) != 0) {
        fail_errno("cannot open the font {}", path);
    }
    int faces = 0;
    const Foreign pattern(pango().FcFreeTypeQuery(path.c_str(), 0, nullptr, &faces),
                          pango().FcPatternDestroy);
    if (!pattern) {
        fail("{} is not a font file", path);
    }
    // fontconfig would keep it again for each text.
    static std::mutex mutex;
    static std::set<std::string> added;
    if (const std::lock_guard lock(mutex); added.insert(path).second) {
        pango().FcConfigAppFontAddFile(nullptr, path.c_str());
    }
    return {{pango().pango_fc_font_description_from_pattern(pattern.get(), 0),
             pango().pango_font_description_free},
            new_font_map()};
}

std::vector<std::string> families_in(const Foreign& map) {
    void** families = nullptr;
    int count = 0;
    pango().pango_font_map_list_families(map.get(), &families, &count);
    const Foreign owner(static_cast<void*>(families), pango().g_free);
    std::vector<std::string> names;
    names.reserve(count);
    for (int i = 0; i < count; ++i) {
        names.push_back(lower(pango().pango_font_family_get_name(families[i])));
    }
    return names;
}

}  // namespace

Font find_font(const std::string& name) {
    if (names_file(name)) {
        return font_in_file(name);
    }
    Foreign map = new_font_map();
    std::vector<std::string> families = families_in(map);
    // Pango lists these whatever is installed.
    const std::vector<std::string> generic{"sans",    "serif",   "monospace",  "system-ui",
                                           "cursive", "fantasy", "sans-serif", "mono"};
    if (ranges::all_of(families, [&](auto& one) { return is_among(one, generic); })) {
        fail("no font is installed; install one with: sudo apt install fonts-dejavu-core");
    }
    families.insert(families.end(), generic.begin(), generic.end());
    // A comma ends the family, whose last word may look like a style: Times New Roman.
    const bool only_family = is_among(lower(name), families);
    Foreign description(
        pango().pango_font_description_from_string((only_family ? name + ',' : name).c_str()),
        pango().pango_font_description_free);
    const char* family = pango().pango_font_description_get_family(description.get());
    if (family == nullptr) {
        pango().pango_font_description_set_family(description.get(), "Sans");
    } else if (!is_among(lower(family), families)) {
        const auto near = near_matches(lower(family), families);
        fail("the font {} is not installed; {}", quote(family),
             near.empty() ? "`fc-list : family` lists those that are"
                          : formatted("did you mean {}?", near.front()));
    }
    return {std::move(description), std::move(map)};
}

}  // namespace epd
