// SPDX-License-Identifier: MIT
#include "bus/pins.hpp"

#include <unistd.h>

#include <array>
#include <charconv>

#include "base/chip_set.hpp"
#include "base/error.hpp"
#include "base/file.hpp"
#include "base/text.hpp"
#include "bus/device_tree.hpp"

namespace epd {
namespace {

namespace fs = std::filesystem;

struct Node {
    fs::path path;
    /// Null if it could not be opened, for the reason in `error`.
    std::shared_ptr<GpioChip> chip;
    int error = 0;
};

using Nodes = std::vector<Node>;

[[noreturn]] void fail_to_open(const Node& node) {
    if (node.error == EACCES) {
        fail_permission(node.path);
    }
    fail("cannot open {}: {}", node.path.string(), std::strerror(node.error));
}

std::optional<unsigned> offset_in(const std::string& line) {
    unsigned offset = 0;
    const char* const end = line.data() + line.size();
    const auto [stop, error] = std::from_chars(line.data(), end, offset);
    return error == std::errc{} && stop == end ? std::optional(offset) : std::nullopt;
}

class Chips {
public:
    Chips(const Roots& roots, const ChipOpener& open) {
        for (const fs::path& path : entries_of(roots.dev, "gpiochip")) {
            // Raspberry Pi OS links gpiochip4 to gpiochip0 for old programs.
            if (!fs::is_symlink(path)) {
                std::shared_ptr<GpioChip> chip = open(path);
                const int error = chip ? 0 : errno;
                nodes_.push_back({path, std::move(chip), error});
            }
        }
        if (nodes_.empty()) {
            fail("this machine has no GPIO chip under {}; to work without a panel, use --emulate",
                 roots.dev.string());
        }
    }

    PlacedPin place(std::string_view role, const Pin& pin) const {
        const Nodes nodes = pin.chip.empty() ? nodes_ : named(pin.chip);
        const auto offset = offset_in(pin.line);
        if (!offset) {
            return by_line_name(role, pin.line, nodes);
        }
        if (nodes.size() > 1) {
            fail("{} is line {}, but of which chip? Give --gpiochip, from {}", role, *offset,
                 list(nodes));
        }
        const Node& node = nodes.front();
        if (!node.chip) {
            fail_to_open(node);
        }
        if (*offset >= node.chip->line_count()) {
            fail("{} is line {}, but {} has only {} lines", role, *offset, list(nodes),
                 node.chip->line_count());
        }
        return {role, node.chip, *offset, node.path};
    }

private:
    static std::string list(const Nodes& nodes) {
        std::vector<std::string> names;
        for (const Node& node : nodes) {
            names.push_back(
                node.chip ? formatted("{} ({})", printable(node.chip->label()), node.path.string())
                          : node.path.string());
        }
        return join_as(names, ", ");
    }

    /// What was not found may be on a chip that could not be opened.
    static void require_open(const Nodes& nodes) {
        for (const Node& node : nodes) {
            if (!node.chip) {
                fail_to_open(node);
            }
        }
    }

    static bool answers_to(const Node& node, std::string_view name) {
        std::error_code ignored;
        if (name.starts_with('/')) {
            return fs::canonical(name, ignored) == fs::canonical(node.path, ignored);
        }
        return node.path.filename() == name || (node.chip && node.chip->label() == name);
    }

    /// The chips that answer to the first of `choices` to which any does.
    Nodes named(const std::string& choices) const {
        for (const std::string_view name : split(choices, '|')) {
            Nodes found;
            for (const Node& node : nodes_) {
                if (answers_to(node, name)) {
                    found.push_back(node);
                }
            }
            if (!found.empty()) {
                return found;
            }
        }
        require_open(nodes_);
        fail(
            "there is no GPIO chip {}; give --gpiochip and the lines for this machine, which has "
            "{}",
            printable(choices), list(nodes_));
    }

    static PlacedPin by_line_name(std::string_view role, const std::string& name,
                                  const Nodes& nodes) {
        std::vector<PlacedPin> found;
        for (const Node& node : nodes) {
            const unsigned count = node.chip ? node.chip->line_count() : 0;
            for (unsigned offset = 0; offset < count; ++offset) {
                if (node.chip->line_info(offset).name == name) {
                    found.push_back({role, node.chip, offset, node.path});
                }
            }
        }
        if (found.empty()) {
            require_open(nodes);
            fail("{} is {}, but no line of {} has that name; `gpioinfo` lists them", role,
                 printable(name), list(nodes));
        }
        if (found.size() > 1) {
            fail("{} is {}, which names both {} and {}; give --gpiochip and an offset", role,
                 printable(name), found[0].place(), found[1].place());
        }
        return found.front();
    }

    Nodes nodes_;
};

bool is_raspberry_pi_header(const std::string& label) {
    return label == "pinctrl-rp1" || label == "pinctrl-bcm2711" || label == "pinctrl-bcm2835";
}

void require_distinct(const std::vector<PlacedPin>& pins) {
    for (auto first = pins.begin(); first != pins.end(); ++first) {
        for (auto second = first + 1; second != pins.end(); ++second) {
            if (first->chip == second->chip && first->offset == second->offset) {
                fail("{} and {} are both {}; each needs a line of its own", first->role,
                     second->role, first->place());
            }
        }
    }
}

}  // namespace

std::string PlacedPin::place() const {
    return formatted("line {} of {}", offset, printable(chip->label()));
}

void PlacedPin::require_free() const {
    const GpioLineInfo info = chip->line_info(offset);
    if (!info.used) {
        return;
    }
    if (info.consumer.empty()) {
        fail("{} ({}) is held by the kernel or an unnamed program; free it, or use another line",
             role, place());
    }
    // The SPI core labels its chip selects "spi0 CS0".
    const bool spi_core =
        info.consumer.starts_with("spi") && info.consumer.find(" CS") != std::string::npos;
    std::string_view remedy = "stop that program or remove that overlay, or use another line";
    if (spi_core) {
        remedy =
            role.starts_with("CS ")
                ? "a panel with several chip selects needs them as plain lines; on a Raspberry "
                  "Pi, add dtoverlay=spi0-0cs to /boot/firmware/config.txt and reboot"
                : "the SPI driver works that chip select itself, so leave it out of the wiring";
    }
    fail("{} ({}) is held by \"{}\"; {}", role, place(), printable(info.consumer), remedy);
}

std::unique_ptr<GpioLine> PlacedPin::try_claim(GpioUse use, GpioPull pull) const {
    // What `gpioinfo`, and our own errors, show as the line's holder.
    return chip->claim(offset, use,
                       formatted("{:.20}[{}]", program_invocation_short_name, ::getpid()), pull);
}

std::unique_ptr<GpioLine> PlacedPin::claim(GpioUse use) const {
    auto line = try_claim(use, GpioPull::AsItIs);
    if (!line) {
        const int cause = errno;
        require_free();
        fail("cannot claim {} ({}): {}", role, place(), std::strerror(cause));
    }
    return line;
}

std::vector<PlacedPin> PlacedPins::all() const {
    std::vector<PlacedPin> pins;
    for (const auto& group : {dc, reset, busy, power ? std::vector{*power} : pins, chip_selects}) {
        pins.insert(pins.end(), group.begin(), group.end());
    }
    return pins;
}

PlacedPins place_pins(const Wiring& wiring, const Roots& roots, const ChipOpener& open) {
    const Chips chips(roots, open);
    const auto place_all = [&chips](std::string_view role, const std::vector<Pin>& lines) {
        std::vector<PlacedPin> placed;
        placed.reserve(lines.size());
        for (const Pin& pin : lines) {
            placed.push_back(chips.place(role, pin));
        }
        return placed;
    };
    PlacedPins pins{place_all("D/C", wiring.dc), place_all("RESET", wiring.reset),
                    place_all("BUSY", wiring.busy)};
    if (wiring.power) {
        pins.power = chips.place("PWR", *wiring.power);
    }
    constexpr std::array<std::string_view, most_chips> roles = {"CS 0", "CS 1", "CS 2", "CS 3"};
    const PlacedPin& neighbour = pins.reset.at(0);
    if (!wiring.chip_selects.empty()) {
        for (const Pin& pin : wiring.chip_selects) {
            pins.chip_selects.push_back(chips.place(roles.at(pins.chip_selects.size()), pin));
        }
    } else if (wiring.chip_select) {
        pins.chip_selects = {chips.place("CS", *wiring.chip_select)};
    } else if (const auto line = abandoned_chip_select(wiring.spi, roots);
               line && is_raspberry_pi_header(neighbour.chip->label())) {
        pins.chip_selects = {{"CS", neighbour.chip, *line, neighbour.node}};
    }
    require_distinct(pins.all());
    return pins;
}

}  // namespace epd
