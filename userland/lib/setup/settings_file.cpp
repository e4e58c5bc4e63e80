// SPDX-License-Identifier: MIT
#include "setup/settings_file.hpp"

#include "base/error.hpp"
#include "base/file.hpp"
#include "base/items.hpp"
#include "base/mode.hpp"
#include "base/text.hpp"
#include "base/toml_table.hpp"
#include "panel/vcom.hpp"

namespace epd {
namespace {

namespace fs = std::filesystem;

constexpr int settings_format = 1;

void take(const TomlTable& table, const char* key, bool& value) {
    if (const auto found = table.find(key)) {
        value = found->boolean();
    }
}

void take(const TomlTable& table, const char* key, int& value, int least, int most) {
    if (const auto found = table.find(key)) {
        value = static_cast<int>(found->integer(least, most));
    }
}

/// Into a Duration or an optional one.
template <typename Span>
void take(const TomlTable& table, const char* key, Span& value, Duration least, Duration most) {
    if (const auto found = table.find(key)) {
        value = found->duration(least, most);
    }
}

void take(const TomlTable& table, const char* key, std::string& value) {
    if (const auto found = table.find(key)) {
        value = found->text();
    }
}

/// A built-in's name as it is; a file from the folder of the settings.
std::string name_or_path(const TomlValue& value, const fs::path& origin) {
    const std::string text = value.text();
    return text.ends_with(".toml") ? (origin.parent_path() / text).string() : text;
}

void read_framebuffer(const TomlValue& value, DitherOptions& options) {
    const TomlTable table =
        value.table({"dither", "intent", "saturation", "contrast", "brightness"});
    if (const auto method = table.find("dither")) {
        options.method = method->choice({"stable", "none"}) == 0 ? Dither::Stable : Dither::None;
    }
    if (const auto intent = table.find("intent")) {
        options.intent = static_cast<Intent>(intent->choice({"auto", "photo", "graphics"}));
    }
    for (const auto& [key, factor] : {std::pair{"saturation", &options.saturation},
                                      {"contrast", &options.contrast},
                                      {"brightness", &options.brightness}}) {
        if (const auto found = table.find(key)) {
            *factor = static_cast<float>(found->number(0, 4));
        }
    }
}

void read_framing(const TomlTable& file, Framing& framing) {
    if (const auto turn = file.find("rotate")) {
        const std::string word =
            turn->is_text() ? lower(turn->text()) : std::to_string(turn->integer(0, 270));
        const auto* found = find_by(turn_names, &decltype(turn_names)::value_type::first, word);
        if (found == nullptr) {
            turn->fail(R"(rotate must be 0, 90, 180, 270 or "auto")");
        }
        framing.turn = found->second;
    }
    if (const auto fit = file.find("fit")) {
        framing.fit = static_cast<Fit>(fit->choice({fit_names.begin(), fit_names.end()}));
    }
    if (const auto margin = file.find("margin")) {
        std::vector<int> sides;
        for (const TomlValue& side : margin->one_or_list()) {
            sides.push_back(static_cast<int>(side.integer(0, widest_margin)));
        }
        framing.margin = margin_from(sides);
        if (!framing.margin) {
            margin->fail("margin must be a number, or a list of 2 or 4 from the top clockwise");
        }
    }
}

void read_care(const TomlValue& value, Care& care) {
    const TomlTable table =
        value.table({"ghost_budget", "ghost_cap", "pause", "settle", "settle_limit",
                     "power_off_after", "sleep_after", "maintain_after", "full_interval", "strict",
                     "clean_pass", "cut_power_after"});
    constexpr int most_partials = 60'000;
    take(table, "ghost_budget", care.ghost_budget, 1, most_partials);
    care.ghost_cap = std::max(care.ghost_cap, care.ghost_budget);
    take(table, "ghost_cap", care.ghost_cap, 1, most_partials);
    if (care.ghost_cap < care.ghost_budget) {
        if (table.find("ghost_budget")) {
            table.at("ghost_cap").fail("ghost_cap is less than ghost_budget");
        }
        care.ghost_budget = care.ghost_cap;
    }
    take(table, "pause", care.pause, 0s, 24h);
    take(table, "settle", care.settle, 0s, 1min);
    care.settle_limit = std::max(care.settle_limit, care.settle);
    take(table, "settle_limit", care.settle_limit, 0s, 1h);
    take(table, "power_off_after", care.power_off_after, 0s, 1min);
    take(table, "sleep_after", care.sleep_after, 0s, 24h);
    take(table, "cut_power_after", care.cut_power_after, 0s, 1min);
    take(table, "maintain_after", care.maintain_after, 0s, 365 * 24h);
    take(table, "full_interval", care.full_interval, 0s, 24h);
    take(table, "strict", care.strict);
    take(table, "clean_pass", care.clean_pass);
}

void read_timing(const TomlValue& value, Timing& timing) {
    const TomlTable table =
        value.table({"step_limit", "refresh_limit", "shortest_full", "use_busy"});
    take(table, "use_busy", timing.use_busy);
    take(table, "step_limit", timing.step_limit, 1ms, 10min);
    take(table, "refresh_limit", timing.refresh_limit, 1ms, 10min);
    take(table, "shortest_full", timing.shortest_full, 0s, 1min);
}

void read_temperature(const TomlValue& value, Thermometer& thermometer) {
    const TomlTable table = value.table({"source", "offset"});
    const TomlValue source = table.at("source");
    const std::string text =
        source.is_text() ? source.text() : formatted("{}", source.number(-55, 125));
    const auto offset = table.find("offset");
    const double degrees = offset ? offset->number(-100, 100) : 0;
    try {
        thermometer = parse_thermometer(text, degrees);
    } catch (const Error& error) {
        source.fail(error.what());
    }
}

/// As a flag would have them.
std::string lines_in(const TomlValue& value) {
    std::vector<std::string> lines;
    for (const TomlValue& line :
         value.key() == "power" ? std::vector{value} : listed_lines(value)) {
        lines.push_back(line.is_text() ? line.text() : std::to_string(line.integer(0, 65535)));
    }
    return join_as(lines, ",");
}

void read_wiring(const TomlValue& value, const fs::path& origin, WiringChoice& wiring) {
    const TomlTable table =
        value.table({"board", "spi", "speed", "gpiochip", "dc", "reset", "busy", "power",
                     "chip_select", "reset_pulse", "can_read", "eeprom"});
    if (const auto board = table.find("board")) {
        wiring.board = name_or_path(*board, origin);
    }
    take(table, "spi", wiring.spi);
    take(table, "eeprom", wiring.eeprom);
    take(table, "speed", wiring.spi_hz, 1000, 100'000'000);
    take(table, "gpiochip", wiring.gpiochip);
    for (const auto& [key, line] : {std::pair{"dc", &wiring.dc},
                                    {"reset", &wiring.reset},
                                    {"busy", &wiring.busy},
                                    {"power", &wiring.power},
                                    {"chip_select", &wiring.chip_select}}) {
        if (const auto found = table.find(key)) {
            *line = lines_in(*found);
        }
    }
    take(table, "reset_pulse", wiring.reset_pulse, 200us, 1s);
    if (const auto can_read = table.find("can_read")) {
        wiring.can_read = can_read->boolean();
    }
}

}  // namespace

EPD_DEFINE_BULKY(UserSettings);

void parse_settings(std::string_view bytes, const fs::path& origin, UserSettings& settings) {
    const TomlTable file = TomlTable::parse(
        bytes, origin.string(),
        {"format", "mode", "mirror", "on_exit", "save_state", "palette", "waveforms", "framebuffer",
         "care", "timing", "temperature", "wiring", "faster", "rotate", "fit", "margin", "vcom"});
    file.check_format(settings_format);
    if (const auto mode = file.find("mode")) {
        settings.mode = static_cast<Mode>(mode->choice({mode_names.begin(), mode_names.end()}));
    }
    for (const char* key : {"mode", "palette", "waveforms", "faster", "vcom"}) {
        if (const auto value = file.find(key)) {
            settings.places[key] = value->place();
        }
    }
    read_framing(file, settings.framing);
    if (const auto vcom = file.find("vcom")) {
        settings.vcom = vcom->word();
        try {
            parse_vcom(settings.vcom);
        } catch (const Error& error) {
            vcom->fail(error.what());
        }
    }
    take(file, "faster", settings.faster);
    take(file, "mirror", settings.mirror);
    take(file, "save_state", settings.save_state);
    if (const auto on_exit = file.find("on_exit")) {
        settings.clear_on_exit = on_exit->choice({"keep", "clear"}) == 1;
    }
    if (const auto palette = file.find("palette")) {
        settings.palette = origin.parent_path() / palette->text();
    }
    if (const auto waveforms = file.find("waveforms")) {
        settings.waveforms.clear();
        for (const TomlValue& waveform : waveforms->list()) {
            settings.waveforms.push_back(name_or_path(waveform, origin));
        }
    }
    if (const auto table = file.find("framebuffer")) {
        read_framebuffer(*table, settings.picture);
    }
    if (const auto table = file.find("care")) {
        read_care(*table, settings.care);
    }
    if (const auto table = file.find("timing")) {
        read_timing(*table, settings.timing);
    }
    if (const auto table = file.find("temperature")) {
        read_temperature(*table, settings.thermometer);
    }
    if (const auto table = file.find("wiring")) {
        read_wiring(*table, origin, settings.wiring);
    }
}

UserSettings load_settings(const std::string& panel, const std::string& display,
                           const fs::path& folder) {
    std::vector<fs::path> files = {folder / "epd.toml"};
    for (const std::string& name : {panel, display}) {
        if (!name.empty()) {
            files.push_back(folder / "displays" / (name + ".toml"));
        }
    }
    UserSettings settings;
    for (const fs::path& file : files) {
        // A file that is there but closed to us is an error, not a reason to use the defaults.
        std::error_code error;
        if (fs::exists(file, error) || error) {
            parse_settings(read_file(file, toml_size_limit), file, settings);
        }
    }
    return settings;
}

}  // namespace epd
