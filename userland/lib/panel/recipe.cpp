// SPDX-License-Identifier: MIT
#include "panel/recipe.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "base/mode.hpp"
#include "base/ranges.hpp"
#include "base/text.hpp"
#include "panel/sequence.hpp"
#include "waveform/drive.hpp"

namespace epd {
namespace {

/// SSD16xx, in the value for command 22.
constexpr std::uint8_t sense_temperature = 0x20;
constexpr std::uint8_t load_otp_waveform = 0x10;
constexpr std::uint8_t full_from_otp = 0xF7;

/// UC81xx: a command, and the bit in it.
constexpr std::uint8_t panel_setting = 0x00;
constexpr std::uint8_t waveform_from_registers = 0x20;

/// Most SSD168x frame rates are unconfirmed, so a waveform may run much longer than we reckon.
constexpr int deadline_factor = 4;

void require_layout(const Panel& panel, const Waveform& waveform) {
    if (!panel.chip.layout) {
        fail("the {} of {} runs only its own waveforms; none can be loaded", panel.chip.name,
             panel.id);
    }
    if (waveform.layout != *panel.chip.layout) {
        fail("the waveform {} is for the wrong controller family: {}, where {} has the {}",
             quote(waveform.name), name_of(waveform.layout), panel.id, panel.chip.name);
    }
}

void cut_to_size(Sequence& writes, const Chip& chip) {
    for (std::size_t i = 0; i < chip.table_bytes.size() && chip.table_bytes[i] > 0; ++i) {
        Bytes& data = writes.at(i).data;
        if (std::any_of(data.begin() + chip.table_bytes[i], data.end(), std::identity())) {
            fail("the waveform has more groups than table {:02X} of the {} holds",
                 writes[i].command, chip.name);
        }
        data.resize(chip.table_bytes[i]);
    }
}

/// The recipe under which a waveform for `mode` can run, from those that the panel has.
std::optional<Recipe> recipe_for(const Panel& panel, Mode mode) {
    std::vector<Mode> donors = {mode};
    if (mode == Mode::Full || mode == Mode::Fast) {
        donors.push_back(mode == Mode::Full ? Mode::Fast : Mode::Full);
    }
    const bool solomon = panel.chip.family == Family::Ssd16xx;
    // The SSD168x gray tables in the field all take these codes and a full refresh's set-up.
    const bool derived_gray = mode == Mode::Gray && panel.chip.layout == Layout::Ssd168x &&
                              panel.inks.size() == 2 && !panel.modes.contains(mode);
    if (derived_gray) {
        donors.push_back(Mode::Full);
    }
    for (const Mode donor : donors) {
        const auto found = panel.modes.find(donor);
        if (found == panel.modes.end() || (!solomon && !found->second.waveform)) {
            continue;
        }
        Recipe recipe = found->second;
        if (solomon) {
            recipe.update =
                recipe.update.value_or(full_from_otp) & ~(sense_temperature | load_otp_waveform);
        }
        std::uint8_t code = 0;
        for (const Ink ink : {Ink::White, Ink::LightGray, Ink::DarkGray, Ink::Black}) {
            if (derived_gray) {
                recipe.codes.at(static_cast<std::size_t>(ink)) = code++;
            }
        }
        return recipe;
    }
    return std::nullopt;
}

/// VCOM belongs to the glass, so a table without voltages takes those of the one that it replaces.
void inherit_voltages(Waveform& waveform, const Waveform& replaced) {
    const auto tail = decode(replaced.layout, table_for(replaced, std::nullopt)->writes).tail;
    for (WaveformTable& table : waveform.tables) {
        Lut lut = decode(waveform.layout, table.writes);
        if (!lut.tail && tail) {
            lut.tail = tail;
            check_lut(lut);
            table.writes = encode(lut);
        }
    }
}

}  // namespace

Sequence setup_before_waveform(const Panel& panel, const Recipe& recipe) {
    Sequence setup = panel.init;
    setup.insert(setup.end(), recipe.setup.begin(), recipe.setup.end());
    return setup;
}

int row_width(const Panel& panel, const Recipe& recipe) {
    constexpr std::uint8_t resolution = 0x61;
    const Sequence setup = setup_before_waveform(panel, recipe);
    const Bytes* size = last_write(setup, resolution);
    const int width = size == nullptr     ? 0
                      : size->size() == 3 ? size->at(0)
                                          : size->at(0) << 8 | size->at(1);
    return width % 4 == 0 ? width : 0;
}

bool runs_registers(const Panel& panel, const Recipe& recipe) {
    if (panel.chip.family == Family::Ssd16xx) {
        return (recipe.update.value_or(full_from_otp) & load_otp_waveform) == 0;
    }
    const Sequence setup = setup_before_waveform(panel, recipe);
    const Bytes* setting = last_write(setup, panel_setting);
    return panel.chip.only_registers ||
           (panel.chip.family == Family::Uc81xx && setting != nullptr &&
            (setting->front() & waveform_from_registers) != 0);
}

void attach_waveform(Panel& panel, Recipe& recipe, Waveform waveform) {
    require_layout(panel, waveform);
    const Prelude setup{setup_before_waveform(panel, recipe), panel.chip.frame_rates};
    Duration shortest = Duration::max();
    Duration longest{};
    for (WaveformTable& table : waveform.tables) {
        const Lut lut = decode(waveform.layout, table.writes);
        if (lut.border && !panel.chip.border_waveform) {
            fail("the {} has no waveform for the border; take `border` out of {}", panel.chip.name,
                 quote(waveform.name));
        }
        cut_to_size(table.writes, panel.chip);
        const Duration length = duration_of(lut, drive_of(lut, setup));
        shortest = std::min(shortest, length);
        longest = std::max(longest, length);
    }
    recipe.duration = shortest;
    recipe.waveform = std::move(waveform);
    panel.refresh_limit = std::max(panel.refresh_limit, longest * deadline_factor);
}

void install_waveform(Panel& panel, const Waveform& waveform) {
    require_layout(panel, waveform);
    std::optional<Recipe> recipe = recipe_for(panel, waveform.mode);
    if (!recipe) {
        fail(
            "no set-up is known under which {} runs a {} waveform from its registers; a panel "
            "file can give one",
            panel.id, name_of(waveform.mode));
    }
    for (const WaveformTable& table : waveform.tables) {
        if (panel.inks.size() > 2 && !panel.chip.only_registers && waveform.mode != Mode::Partial &&
            !has_third_level(decode(waveform.layout, table.writes))) {
            fail(
                "the waveform {} has no phase at the third level (*), so it cannot show the {} of "
                "{}",
                quote(waveform.name), name_of(panel.inks.back().ink), panel.id);
        }
    }
    Waveform complete = waveform;
    if (recipe->waveform) {
        inherit_voltages(complete, *recipe->waveform);
    }
    // A file that states its temperatures knows better than the mode that it replaces.
    if (ranges::all_of(complete.tables,
                       [](const auto& table) { return table.temperature.has_value(); })) {
        recipe->temperature = panel.temperature;
    }
    attach_waveform(panel, *recipe, std::move(complete));
    if (waveform.mode == Mode::Full && !panel.fallback) {
        panel.fallback = panel.modes.at(Mode::Full);
    }
    panel.modes[waveform.mode] = *std::move(recipe);
}

}  // namespace epd
