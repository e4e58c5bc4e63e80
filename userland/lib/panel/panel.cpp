// SPDX-License-Identifier: MIT
#include "panel/panel.hpp"

#include "base/error.hpp"
#include "base/items.hpp"
#include "base/mode.hpp"
#include "base/text.hpp"
#include "panel/inks.hpp"
#include "panel/recipe.hpp"
#include "panel/sequence.hpp"
#include "picture/geometry.hpp"
#include "waveform/fields.hpp"

namespace epd {
namespace {

constexpr std::array real_modes = {Mode::Full, Mode::Fast, Mode::Partial, Mode::Gray};
constexpr Duration longest_refresh = 10min;

/// SSD16xx, in the value for command 22: clock on, analog on, and drive the glass.
constexpr std::uint8_t refresh_stages = 0xC4;
constexpr std::uint8_t solomon_activate = 0x20;
constexpr std::uint8_t solomon_stages = 0x22;

int read_int(const TomlValue& value, int least, int most) {
    return static_cast<int>(value.integer(least, most));
}

void read_flag(const TomlTable& table, std::string_view key, bool& flag) {
    if (const auto value = table.find(key)) {
        flag = value->boolean();
    }
}

bool has_two_bit_codes(const Chip& chip) {
    return chip.family == Family::Colour && chip.pixel_bits == 2;
}

Chip read_chip(const TomlValue& value) {
    std::vector<std::string> names;
    for (const Chip& chip : known_chips()) {
        names.emplace_back(chip.name);
    }
    return known_chips()[value.choice(names)];
}

void read_names(const TomlTable& file, Panel& panel) {
    panel.name = file.at("name").text();
    panel.evidence = file.at("evidence").text();
    if (const auto grade = file.find("grade")) {
        panel.grade = static_cast<Grade>(grade->choice(words_of(grade_names)));
    }
    for (const auto& [key, text] :
         {std::pair("product", &panel.product), std::pair("note", &panel.note)}) {
        if (const auto value = file.find(key)) {
            *text = value->text();
        }
    }
    if (const auto aliases = file.find("aliases")) {
        for (const TomlValue& alias : aliases->list()) {
            panel.aliases.push_back(alias.text());
        }
    }
    if (const auto variants = file.find("inky_variants")) {
        for (const TomlValue& variant : variants->list()) {
            panel.inky_variants.push_back(read_int(variant, 1, 254));
        }
    }
}

void read_geometry(const TomlTable& file, Panel& panel) {
    constexpr Size largest{4096, 4096};
    const Size ram = file.find("chips") ? largest : panel.chip.ram;
    panel.size = {read_int(file.at("width"), 16, ram.width),
                  read_int(file.at("height"), 16, ram.height)};
    const bool padded = panel.chip.family == Family::Ssd16xx || has_two_bit_codes(panel.chip);
    if (!padded && panel.size.width % 8 != 0) {
        file.at("width").fail(formatted("the {} takes widths in steps of 8", panel.chip.name));
    }
    panel.split = read_split(file, panel.chip, panel.size);
    for (const char* key : {"first_source", "ram_offset", "bottom_up", "right_to_left"}) {
        if (file.find(key) && file.find("chips")) {
            file.at(key).fail(formatted("{} is for a panel with one chip; see `chips`", key));
        }
    }
    if (const auto inches = file.find("inches")) {
        panel.inches = inches->number(0.1, 100);
    }
    read_flag(file, "starts_narrow", panel.starts_narrow);
    read_flag(file, "bottom_up", panel.bottom_up);
    read_flag(file, "right_to_left", panel.right_to_left);
    if (panel.right_to_left && panel.chip.family == Family::Ssd16xx) {
        file.at("right_to_left").fail("right_to_left is not for SSD16xx panels");
    }
    for (const auto& [key, offset] : {std::pair("first_source", &panel.first_source),
                                      std::pair("ram_offset", &panel.ram_offset)}) {
        const auto value = file.find(key);
        if (!value) {
            continue;
        }
        *offset = read_int(*value, 0, ram.width - panel.size.width);
        const bool applies =
            offset == &panel.first_source ? padded : panel.chip.family == Family::Ssd16xx;
        if (*offset % 8 != 0 || (*offset != 0 && !applies)) {
            value->fail(formatted("{} is for SSD16xx panels, in steps of 8", key));
        }
    }
}

void read_timings(const TomlTable& file, Panel& panel) {
    const auto temperature = file.find("temperature");
    panel.temperature = temperature ? read_temperatures(*temperature) : TemperatureRange{0, 50};
    panel.refresh_limit = file.at("refresh_limit").duration(1s, longest_refresh);
    if (const auto interval = file.find("refresh_interval")) {
        panel.refresh_interval = interval->duration(0s, 24h);
    }
    if (const auto pulses = file.find("reset_pulses")) {
        panel.reset_pulses = read_int(*pulses, 1, 3);
    }
    if (const auto waits = file.find("waits")) {
        panel.waits = read_waits(*waits, panel.waits);
    }
    if (const auto speed = file.find("speed")) {
        panel.spi_hz = speed->integer(1000, panel.chip.max_write_hz);
    }
    if (const auto otp = file.find("otp")) {
        const TomlTable table = otp->table({"full", "fast", "partial", "gray"});
        for (const Mode mode : real_modes) {
            if (const auto length = table.find(name_of(mode))) {
                panel.otp[mode] = length->duration(1ms, panel.refresh_limit);
            }
        }
    }
}

int highest_code(const Chip& chip) {
    return chip.pixel_bits == 4 ? 7 : 3;
}

void read_sequences(const TomlTable& file, Panel& panel) {
    const auto read = [&](std::string_view key) {
        const auto value = file.find(key);
        return value ? read_sequence(*value, panel.chip, panel.split) : Sequence{};
    };
    panel.init = read("init");
    panel.defaults = read("defaults");
    panel.before_sleep = read("before_sleep");
    panel.after_power_on = read("after_power_on");
    panel.after_power_off = read("after_power_off");
    for (const std::string_view key :
         {"after_power_on", "after_power_off", "clean_code", "refresh_data"}) {
        if (const auto value = file.find(key); value && panel.chip.family != Family::Colour) {
            value->fail(formatted("{} is for colour panels", key));
        }
    }
    if (const auto end = file.find("window_end")) {
        if (panel.chip.family != Family::Uc81xx) {
            end->fail("window_end is for UC81xx panels");
        }
        panel.window_end = read_byte(*end);
    }
    if (const auto code = file.find("clean_code")) {
        panel.clean_code = read_int(*code, 0, highest_code(panel.chip));
    }
    if (const auto data = file.find("refresh_data")) {
        panel.refresh_data = read_byte(*data);
    }
    if (const auto degrees = file.find("gray_at")) {
        panel.gray_at = read_byte(*degrees);
    }
}

void read_codes(const TomlValue& value, const Panel& panel, Mode mode, Recipe& recipe) {
    std::vector<Ink> inks = {Ink::Black, Ink::White};
    if (mode == Mode::Gray) {
        inks.insert(inks.end(), {Ink::DarkGray, Ink::LightGray});
    } else if (mode != Mode::Partial) {
        inks = converted(panel.inks, [](Swatch swatch) { return swatch.ink; });
    }
    std::vector<std::string> keys;
    keys.reserve(inks.size());
    for (const Ink ink : inks) {
        keys.emplace_back(name_of(ink));
    }
    const TomlTable table = value.table(keys);
    const int highest = mode == Mode::Partial ? 1 : highest_code(panel.chip);
    // A partial refresh leaves other inks alone, provided that they do not seem to change.
    recipe.codes.fill(read_int(table.at("white"), 0, highest));
    std::vector<int> taken;
    for (const Ink ink : inks) {
        const TomlValue given = table.at(name_of(ink));
        const int code = read_int(given, 0, highest);
        if (is_among(code, taken)) {
            given.fail(formatted("{} has the code of another ink", name_of(ink)));
        }
        taken.push_back(code);
        recipe.codes.at(static_cast<std::size_t>(ink)) = code;
    }
}

void read_update(const TomlTable& table, const Panel& panel, Recipe& recipe) {
    if (panel.chip.family != Family::Ssd16xx) {
        if (const auto update = table.find("update")) {
            update->fail("update is for SSD16xx panels");
        }
        return;
    }
    const TomlValue update = table.at("update");
    if (update.is_text() && lower(update.text()) == "default") {
        if (last_write(setup_before_waveform(panel, recipe), solomon_stages) != nullptr) {
            update.fail("update cannot be the default after a sequence has sent 22");
        }
        return;
    }
    const std::uint8_t stages = read_byte(update);
    recipe.update = stages;
    if ((stages & refresh_stages) != refresh_stages) {
        update.fail("update must turn on the clock and the analog stage and drive the glass (C4)");
    }
}

/// Checks that a recipe without a waveform of its own runs one that the glass has.
void use_otp(const TomlValue& value, const Panel& panel, Mode mode, Recipe& recipe) {
    // An SSD16xx can load from OTP during its set-up, and run that later.
    const bool preloaded = panel.chip.family == Family::Ssd16xx &&
                           last_write(setup_before_waveform(panel, recipe), solomon_activate);
    if ((runs_registers(panel, recipe) && !preloaded) || panel.chip.forerunner) {
        value.fail(formatted("{} runs the waveform registers, but names no waveform", value.key()));
    }
    if (!panel.otp.contains(mode)) {
        value.fail(
            formatted("{} names no waveform, and `otp` has no {}", value.key(), name_of(mode)));
    }
    recipe.duration = panel.otp.at(mode);
}

Recipe read_recipe(const TomlValue& value, Panel& panel, Mode mode, const PanelParts& parts) {
    const TomlTable table = value.table({"setup", "waveform", "update", "codes", "temperature",
                                         "unproven", "waits", "mono_only", "restarts"});
    Recipe recipe{.temperature = panel.temperature, .waits = panel.waits};
    if (const auto waits = table.find("waits")) {
        recipe.waits = read_waits(*waits, recipe.waits);
    }
    if (const auto setup = table.find("setup")) {
        recipe.setup = read_sequence(*setup, panel.chip, panel.split);
    }
    if (const auto temperature = table.find("temperature")) {
        recipe.temperature = read_temperatures(*temperature);
    }
    if (const auto unproven = table.find("unproven")) {
        recipe.unproven = unproven->text();
    }
    read_flag(table, "mono_only", recipe.mono_only);
    read_flag(table, "restarts", recipe.restarts);
    if (recipe.restarts && panel.chip.family != Family::Uc81xx) {
        table.at("restarts").fail("restarts is for UC81xx panels");
    }
    if (has_two_bit_codes(panel.chip) &&
        row_width(panel, recipe) < sectors_of(panel)[0].area.width) {
        value.fail(formatted(
            "{} needs a command 61 with a width in steps of 4 that holds the glass", value.key()));
    }
    read_update(table, panel, recipe);
    read_codes(table.at("codes"), panel, mode, recipe);

    const auto waveform = table.find("waveform");
    if (!waveform) {
        use_otp(value, panel, mode, recipe);
        return recipe;
    }
    waveform->text();
    try {
        attach_waveform(panel, recipe, parts.waveform(*waveform));
    } catch (const Error& error) {
        waveform->fail(error.what());
    }
    if (!runs_registers(panel, recipe)) {
        waveform->fail(
            "the chip would run its OTP waveform instead; on SSD16xx clear bit 10 of "
            "`update`, on UC81xx set bit 20 of command 00");
    }
    return recipe;
}

bool may_be_partial(const Panel& panel) {
    const Chip& chip = panel.chip;
    if (chip.family == Family::Ssd16xx || chip.whole_frames) {
        return true;
    }
    return panel.split.sectors.empty() &&
           (chip.family == Family::Colour ? panel.inks.size() == 2 : chip.windows != Windows::None);
}

/// Its firmware does the rest, so a file gives only the times.
void read_it8951(const TomlTable& file, Panel& panel) {
    for (const char* key : {"full", "fast", "partial", "gray", "faster", "fallback", "bottom_up"}) {
        if (const auto value = file.find(key)) {
            value->fail(formatted("{} is not for the IT8951", key));
        }
    }
    if (panel.inks.size() > 2) {
        file.at("inks").fail("the IT8951 drives black and white glass");
    }
    for (const Mode mode : {Mode::Full, Mode::Partial, Mode::Gray}) {
        if (!panel.otp.contains(mode)) {
            file.at("otp").fail(formatted("otp needs the time of {}", name_of(mode)));
        }
        panel.modes[mode] = {
            .duration = panel.otp[mode], .temperature = panel.temperature, .waits = panel.waits};
    }
    panel.clean_code = 0;
    if (const auto sets = file.find("waveform_sets")) {
        for (const TomlValue& name : sets->list()) {
            panel.waveform_sets.push_back(name.text());
        }
    }
}

void read_modes(const TomlTable& file, Panel& panel, const PanelParts& parts) {
    if (const auto sets = file.find("waveform_sets")) {
        sets->fail("waveform_sets is for the IT8951");
    }
    file.at("full");
    for (const Mode mode : real_modes) {
        const auto value = file.find(name_of(mode));
        if (!value) {
            continue;
        }
        if (mode != Mode::Full && panel.chip.pixel_bits == 4) {
            value->fail("a colour controller has only the full refresh");
        }
        const bool coded = panel.chip.family == Family::Colour;
        if ((mode == Mode::Gray && coded) || (mode == Mode::Partial && !may_be_partial(panel))) {
            value->fail(formatted("no {} mode is known for this glass on the {}", name_of(mode),
                                  panel.chip.name));
        }
        if (mode == Mode::Gray && panel.inks.size() > 2) {
            value->fail("gray is for black and white panels");
        }
        panel.modes[mode] = read_recipe(*value, panel, mode, parts);
    }
    if (const auto faster = file.find("faster")) {
        file.at("fast");
        panel.faster = read_recipe(*faster, panel, Mode::Fast, parts);
    }
    if (const auto fallback = file.find("fallback")) {
        panel.fallback = read_recipe(*fallback, panel, Mode::Full, parts);
    }
}

}  // namespace

TomlTable read_panel_table(std::string_view bytes, std::string_view origin,
                           const PanelParts& parts) {
    static const std::vector<std::string> own_keys = {
        "format",   "base",  "without", "name", "aliases",
        "evidence", "grade", "product", "note", "inky_variants"};
    static const std::vector<std::string> merged_keys = {"waits", "full",     "fast",  "partial",
                                                         "gray",  "fallback", "faster"};
    std::vector<std::string> keys = {
        "controller",       "width",        "height",        "inches",      "inks",
        "first_source",     "ram_offset",   "starts_narrow", "bottom_up",   "right_to_left",
        "defaults",         "gray_at",      "otp",           "temperature", "refresh_limit",
        "refresh_interval", "speed",        "reset_pulses",  "init",        "after_power_on",
        "after_power_off",  "before_sleep", "clean_code",    "window_end",  "refresh_data",
        "addressing",       "chips",        "waveform_sets"};
    keys.insert(keys.end(), merged_keys.begin(), merged_keys.end());
    const std::vector<std::string> inherited = keys;
    keys.insert(keys.end(), own_keys.begin(), own_keys.end());

    const TomlTable file = TomlTable::parse(bytes, origin, keys);
    file.require_format(1);
    std::vector<std::string> dropped = own_keys;
    if (const auto without = file.find("without")) {
        file.at("base");
        for (const TomlValue& key : without->list()) {
            dropped.push_back(inherited[key.choice(inherited)]);
        }
    }
    const auto base = file.find("base");
    return base ? file.over(parts.base(*base), dropped, merged_keys) : file;
}

EPD_DEFINE_BULKY(Panel);

Panel parse_panel(std::string id, const TomlTable& file, const PanelParts& parts) {
    Panel panel;
    panel.id = std::move(id);
    panel.chip = read_chip(file.at("controller"));
    read_names(file, panel);
    read_geometry(file, panel);
    const TomlValue inks = file.at("inks");
    panel.inks = inks.is_text() ? parts.inks(inks) : read_inks(inks);
    if (panel.chip.family != Family::Colour && panel.inks.size() > 3) {
        file.at("inks").fail(
            formatted("the {} drives black, white and at most one more ink", panel.chip.name));
    }
    read_timings(file, panel);
    read_sequences(file, panel);
    if (panel.chip.family == Family::It8951) {
        read_it8951(file, panel);
    } else {
        read_modes(file, panel, parts);
    }
    return panel;
}

std::vector<Sector> sectors_of(const Panel& panel) {
    if (panel.split.sectors.empty()) {
        return {{whole(panel.size), panel.bottom_up, panel.right_to_left}};
    }
    return panel.split.sectors;
}

int grays_of(const Panel& panel) {
    if (panel.chip.has_shades()) {
        return shade_count;
    }
    return panel.modes.contains(Mode::Gray) ? 4 : 2;
}

}  // namespace epd
