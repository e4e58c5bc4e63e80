// SPDX-License-Identifier: MIT
#include "framebuffer/displays.hpp"

#include <algorithm>
#include <charconv>

#include "base/error.hpp"
#include "base/file.hpp"
#include "base/text.hpp"

namespace epd {
namespace {

namespace fs = std::filesystem;

std::string text_attribute(const fs::path& path) {
    constexpr std::size_t sysfs_page = 4096;
    return std::string(trim(read_file(path, sysfs_page)));
}

int number_attribute(const fs::path& path) {
    const std::string text = text_attribute(path);
    int value = 0;
    if (std::from_chars(text.data(), text.data() + text.size(), value).ec != std::errc{}) {
        fail("{} holds {}, which is not a number", path.string(), quote(text));
    }
    return value;
}

/// The names in a folder that start with `prefix`, by their number. A missing folder has none.
std::vector<std::string> numbered(const fs::path& folder, std::string_view prefix) {
    std::vector<std::string> names;
    std::error_code missing;
    for (const auto& entry : fs::directory_iterator(folder, missing)) {
        if (std::string name = entry.path().filename(); name.starts_with(prefix)) {
            names.push_back(std::move(name));
        }
    }
    std::ranges::sort(names, {},
                      [](const std::string& name) { return std::pair(name.size(), name); });
    return names;
}

fs::path node_of(const fs::path& folder, std::string_view prefix, const fs::path& nodes) {
    const auto names = numbered(folder, prefix);
    return names.empty() ? fs::path() : nodes / names.front();
}

DisplayInfo read_display(const fs::path& folder) {
    std::error_code no_tree;
    return {.name = folder.filename(),
            .panel = text_attribute(folder / "panel"),
            .board = text_attribute(folder / "board"),
            .size = {number_attribute(folder / "width"), number_attribute(folder / "height")},
            .rotation = static_cast<Rotation>(number_attribute(folder / "rotation")),
            .depth = number_attribute(folder / "depth"),
            .console = number_attribute(folder / "console") != 0,
            .node = "/dev" / folder.filename(),
            .fbdev = node_of(folder / "device/graphics", "fb", "/dev"),
            .card = node_of(folder / "device/drm", "card", "/dev/dri"),
            .of_node = fs::canonical(folder / "device/of_node", no_tree)};
}

bool answers_to(const DisplayInfo& display, std::string_view name) {
    if (name.find('/') == std::string_view::npos) {
        return name.empty() || lower(name) == display.name || lower(name) == lower(display.panel);
    }
    std::error_code unreadable;
    const fs::path path = fs::weakly_canonical(name, unreadable);
    return !path.empty() && (path == display.node || path == display.fbdev || path == display.card);
}

std::string list_of(const std::vector<DisplayInfo>& displays) {
    std::vector<std::string> names;
    names.reserve(displays.size());
    for (const DisplayInfo& display : displays) {
        names.push_back(formatted("{} ({})", display.name, printable(display.panel)));
    }
    return join(names, " or ");
}

}  // namespace

std::vector<DisplayInfo> find_displays(const fs::path& folder) {
    std::vector<DisplayInfo> displays;
    for (const std::string& name : numbered(folder, "epd")) {
        displays.push_back(read_display(folder / name));
    }
    return displays;
}

DisplayInfo find_display(std::string_view name, const fs::path& folder) {
    const auto displays = find_displays(folder);
    if (displays.empty()) {
        fail("there is no e-paper display {}; add the epd overlay and reboot",
             name.empty() ? "(no /dev/epd0)" : quote(name) + ", nor any other");
    }
    auto matches = displays;
    std::erase_if(matches, [&](const DisplayInfo& display) { return !answers_to(display, name); });
    if (matches.empty()) {
        fail("there is no display {}; use {}", quote(name), list_of(displays));
    }
    if (matches.size() > 1) {
        fail("there are several displays; name one: {}", list_of(matches));
    }
    return matches.front();
}

void check_area(const DisplayInfo& display, Rect area) {
    const Size size = display.size;
    if (!lies_inside(area, size)) {
        fail("the rectangle {},{},{},{} is empty or not inside the {}x{} pixels of {}", area.x,
             area.y, area.width, area.height, size.width, size.height, display.name);
    }
}

}  // namespace epd
