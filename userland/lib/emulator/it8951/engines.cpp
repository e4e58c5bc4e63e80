// SPDX-License-Identifier: MIT
#include "emulator/it8951/engines.hpp"

#include <algorithm>

#include "base/ranges.hpp"

namespace epd::emulator {
namespace {

/// A bit for each level.
constexpr unsigned any_level = 0xffff;
constexpr unsigned ends_only = 0x8001;
constexpr unsigned thirds_only = 0x8421;

struct Firmware {
    std::string_view name;
    Mode kind = Mode::Gray;
    unsigned from = any_level;
    unsigned to = any_level;
};

/// As GregDMeyer/IT8951, Waveshare and PaperTTY number them.
std::optional<Firmware> waveform_numbered(int number, const std::string& set) {
    constexpr Firmware a2{"A2", Mode::Partial, ends_only, ends_only};
    constexpr auto all = std::to_array<Firmware>({{"INIT", Mode::Full},
                                                  {"DU", Mode::Partial, any_level, ends_only},
                                                  {"GC16"},
                                                  {"GL16"},
                                                  {"GLR16"},
                                                  {"GLD16"},
                                                  a2,
                                                  {"DU4", Mode::Partial, any_level, thirds_only}});
    if (set == "M641" && number >= 4) {
        return number == 4 ? std::optional(a2) : std::nullopt;
    }
    return number < std::ssize(all) ? std::optional(all[number]) : std::nullopt;
}

Duration length_of_waveform(Mode kind, const Model& model) {
    // We have no time for INIT, which flashes for long, nor for A2, which is quicker than DU.
    const auto found = model.otp.find(kind == Mode::Partial ? kind : Mode::Gray);
    return (found != model.otp.end() ? found->second : 1s) * (kind == Mode::Full ? 3 : 1);
}

/// False if a pixel is not one that the waveform is made for. That stays as it is.
bool drive_row(const Firmware& waveform, const std::uint8_t* levels, int step, const Ink* before,
               std::span<Pigment> after) {
    static const auto pigments = [] {
        std::array<Pigment, shade_count> all{};
        for (int level = 0; level < shade_count; ++level) {
            all[level] = pigment_of(shade(level));
        }
        return all;
    }();
    bool suited = true;
    for (std::size_t x = 0; x < after.size(); ++x, levels += step) {
        const int old = epd::level_of(before[x]);
        const bool known = (waveform.from >> old & waveform.to >> *levels & 1) != 0;
        after[x] = pigments[known ? *levels : old];
        suited &= known;
    }
    return suited;
}

}  // namespace

void Engines::start(Rect area, const Raster<std::uint8_t>& levels, int waveform,
                    const std::string& set, Registers registers) {
    Surroundings& around = bench_.around;
    const std::optional<Firmware> found = waveform_numbered(waveform, set);
    if (!found) {
        around.log.violation("a refresh with waveform {}, which the firmware lacks", waveform);
        return;
    }
    if (moves(area)) {
        around.log.violation("a refresh of an area that is still being refreshed");
    }
    const bool quick = found->kind == Mode::Partial;
    if (quick && !contains(known_, area)) {
        around.log.warning("{} depends on an old frame that the chip does not have", found->name);
    } else if (!quick && contains(area, known_)) {
        known_ = area;
    }

    const bool mirrored = bench_.model.right_to_left;
    const Rect place = orient(area, bench_.model.size, {.mirror = mirrored});
    Glass::Outcome outcome{place, Raster<Pigment>(levels.size()), !quick};
    bool suited = true;
    for (int y = 0; y < area.height; ++y) {
        suited &=
            drive_row(*found, &levels.at(mirrored ? area.width - 1 : 0, y), mirrored ? -1 : 1,
                      &bench_.glass.frame().at(place.x, place.y + y), outcome.pigments.row(y));
    }
    if (!suited) {
        around.log.warning("{} meets grays, and what it makes of those is not known", found->name);
    }
    Duration length =
        around.quirks.refresh_time.value_or(length_of_waveform(found->kind, bench_.model));
    length = std::min(length, around.quirks.busy_cap.value_or(length));
    const bool everywhere = !quick && area == whole(bench_.model.size);
    around.log.counters().busy += length;
    around.log.add_refresh({.kind = everywhere ? Mode::Full : found->kind,
                            .from_otp = true,
                            .window = place,
                            .start = around.now,
                            .duration = length,
                            .registers = std::move(registers)});
    runs_.push_back({area, around.now + length, std::move(outcome)});
}

void Engines::catch_up() {
    std::erase_if(runs_, [this](const Run& run) {
        if (run.ends <= bench_.around.now) {
            bench_.glass.show(run.outcome);
        }
        return run.ends <= bench_.around.now;
    });
}

void Engines::stop() {
    for (const Run& run : std::exchange(runs_, {})) {
        bench_.glass.spoil(run.outcome, bench_.around.noise);
    }
    known_ = {};
}

bool Engines::moves(Rect area) const {
    return ranges::any_of(runs_,
                          [area](const Run& run) { return !is_empty(intersect(run.area, area)); });
}

std::optional<Time> Engines::next_end() const {
    return running() ? std::optional(std::ranges::min_element(runs_, {}, &Run::ends)->ends)
                     : std::nullopt;
}

void Engines::keep(Archive& archive) {
    for (int* value : {&known_.x, &known_.y, &known_.width, &known_.height}) {
        archive.number(*value, 0, 0xffff);
    }
}

}  // namespace epd::emulator
