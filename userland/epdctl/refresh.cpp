// SPDX-License-Identifier: MIT
#include <array>
#include <charconv>

#include "base/error.hpp"
#include "base/text.hpp"
#include "epdctl/commands.hpp"
#include "epdctl/target_options.hpp"

namespace epd {
namespace {

struct RefreshArguments {
    TargetOptions target;
    std::optional<Mode> mode;
    std::string rect;
};

Rect parse_rect(const std::string& text) {
    std::array<std::uint16_t, 4> values{};
    std::string_view rest = text;
    for (std::uint16_t& value : values) {
        const std::size_t end = &value == &values.back() ? rest.size() : rest.find(',');
        const std::string_view field = trim(rest.substr(0, end));
        const auto [stop, error] =
            std::from_chars(field.data(), field.data() + field.size(), value);
        if (end == rest.npos || error != std::errc{} || stop != field.data() + field.size()) {
            throw UsageError(fmt::format("--rect takes X,Y,W,H in pixels, not \"{}\"", text));
        }
        rest.remove_prefix(std::min(end + 1, rest.size()));
    }
    return {values[0], values[1], values[2], values[3]};
}

void refresh(const RefreshArguments& arguments) {
    const auto rect =
        arguments.rect.empty() ? std::nullopt : std::optional(parse_rect(arguments.rect));
    with_target(arguments.target, [&](Target& target) {
        const Rect all = whole(target.size());
        if (rect && (is_empty(*rect) || !contains(all, *rect))) {
            throw UsageError(
                fmt::format("--rect {} is empty or reaches outside the display's {}x{}",
                            arguments.rect, all.width, all.height));
        }
        const Mode mode = arguments.mode.value_or(Mode::Auto);
        target.require(mode);
        target.refresh(rect.value_or(all), mode);
    });
}

}  // namespace

void add_refresh(Command program) {
    Command command = program.subcommand("refresh", "Show what was drawn, and wait for the glass");
    auto& arguments = command.runs(refresh);
    add_mode_option(command, "--mode", arguments.mode,
                    "full, fast and gray refresh even if nothing changed");
    command.text("--rect", arguments.rect, "Where it was drawn").named("X,Y,W,H");
    add_target_options(command, arguments.target);
}

}  // namespace epd
