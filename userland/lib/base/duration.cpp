// SPDX-License-Identifier: MIT
#include "base/duration.hpp"

#include <array>
#include <charconv>

#include "base/items.hpp"
#include "base/ranges.hpp"
#include "base/text.hpp"

namespace epd {
namespace {

struct Unit {
    std::string_view name;
    Duration length;
};

constexpr std::array<Unit, 5> units = {
    {{"h", 1h}, {"min", 1min}, {"s", 1s}, {"ms", 1ms}, {"us", 1us}}};

}  // namespace

std::string spelt(Duration duration) {
    const auto unit = ranges::find_if(
        units, [&](const Unit& candidate) { return duration % candidate.length == 0us; });
    return duration == 0us ? "0" : formatted("{} {}", duration / unit->length, unit->name);
}

std::optional<double> parse_duration(std::string_view text) {
    double count = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), count);
    const std::string name = lower(trim(text.substr(end - text.data())));
    const Unit* unit = find_by(units, &Unit::name, name);
    if (error != std::errc{} || (unit == nullptr && (count != 0 || !name.empty()))) {
        return std::nullopt;
    }
    return count == 0 ? 0 : count * unit->length.count();
}

}  // namespace epd
