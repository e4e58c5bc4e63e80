// SPDX-License-Identifier: MIT
#include "refresh/state_format.hpp"

#include <zlib.h>

#include <algorithm>

#include "base/error.hpp"
#include "base/mode.hpp"
#include "base/text.hpp"
#include "picture/render.hpp"
#include "refresh/changes.hpp"

// The layout is in Documentation/refresh.md.

namespace epd {
namespace {

constexpr std::string_view magic = "epdstate";
constexpr std::uint64_t format_version = 1;
constexpr std::size_t longest_text = 1000;
constexpr std::array counted_modes = {Mode::Full, Mode::Fast, Mode::Partial, Mode::Gray};

enum Flag : std::uint8_t {
    GlassKnown = 1,
    Interrupted = 2,
    Parked = 4,
    HasRefreshed = 8,
    HasFlashed = 16,
    SlowFlash = 32,
};

void put(std::string& out, std::uint64_t value, int bytes) {
    for (int i = 0; i < bytes; ++i) {
        out.push_back(static_cast<char>(value >> 8 * i));
    }
}

void put_text(std::string& out, std::string_view text) {
    text = text.substr(0, longest_text);
    put(out, text.size(), 2);
    out += text;
}

class Reader {
public:
    explicit Reader(std::string_view bytes) : rest_(bytes) {}

    std::string_view take(std::size_t count) {
        if (count > rest_.size()) {
            fail("it is cut short");
        }
        const std::string_view taken = rest_.substr(0, count);
        rest_.remove_prefix(count);
        return taken;
    }

    std::uint64_t number(int bytes) {
        const std::string_view taken = take(bytes);
        std::uint64_t value = 0;
        for (int i = 0; i < bytes; ++i) {
            value |= std::uint64_t{static_cast<std::uint8_t>(taken[i])} << 8 * i;
        }
        return value;
    }

    std::string_view text() { return take(number(2)); }

private:
    std::string_view rest_;
};

std::uint64_t checksum(std::string_view bytes) {
    return crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
}

std::uint64_t to_wall(std::optional<Time> time, Instant instant) {
    return time ? std::max(instant.wall - (instant.now - *time), Duration{}).count() : 0;
}

/// A host without a battery-backed clock may wake up in the past: such a time counts as just now.
Time from_wall(std::uint64_t wall, Instant instant) {
    const auto present = static_cast<std::uint64_t>(instant.wall.count());
    return instant.now - Duration(present - std::min(wall, present));
}

/// The four bits that stand for an ink.
unsigned code_of(Ink ink, const Panel& panel) {
    return panel.chip.has_shades() ? level_of(ink) : static_cast<unsigned>(ink);
}

void put_glass(std::string& out, const Frame& glass, const Panel& panel) {
    std::array<std::uint8_t, ink_count> codes{};
    for (std::size_t ink = 0; ink < ink_count; ++ink) {
        codes[ink] = code_of(static_cast<Ink>(ink), panel);
    }
    const auto* inks = reinterpret_cast<const std::uint8_t*>(glass.pixels().data());
    const std::size_t count = glass.pixels().size();
    out.reserve(out.size() + count / 2 + 8);
    out.resize(out.size() + count / 2);
    char* pairs = out.data() + out.size() - count / 2;
    for (std::size_t i = 0; i < count / 2; ++i) {
        pairs[i] = static_cast<char>(codes[inks[2 * i]] | codes[inks[2 * i + 1]] << 4);
    }
    if (count % 2 != 0) {
        out.push_back(static_cast<char>(codes[inks[count - 1]]));
    }
}

Frame read_glass(Reader& in, const Panel& panel) {
    std::array<std::optional<Ink>, 16> inks;
    // A waveform file can put grays on any black and white glass.
    const Palette plain = panel.inks.size() == 2 ? gray_palette(panel.inks) : panel.inks;
    for (const Swatch& swatch : panel.chip.has_shades() ? shade_palette(plain) : plain) {
        inks.at(code_of(swatch.ink, panel)) = swatch.ink;
    }
    Frame glass(panel.size);
    const auto pixels = glass.pixels();
    const std::string_view packed = in.take((pixels.size() + 1) / 2);
    for (std::size_t i = 0; i < pixels.size(); ++i) {
        const auto& ink = inks[static_cast<std::uint8_t>(packed[i / 2]) >> (i % 2 * 4) & 0xF];
        if (!ink) {
            fail("it holds an ink that {} lacks", panel.id);
        }
        pixels[i] = *ink;
    }
    return glass;
}

/// Checks the header and the checksum, and returns what lies between them.
Reader open_body(std::string_view bytes) {
    Reader in(bytes);
    if (in.take(magic.size()) != magic) {
        fail("it is not a state file");
    }
    if (const auto version = in.number(4); version != format_version) {
        fail("it has format {}, and this version of epd reads format {}", version, format_version);
    }
    const std::string_view covered = bytes.substr(0, bytes.size() - 4);
    if (Reader(bytes.substr(covered.size())).number(4) != checksum(covered)) {
        fail("it is damaged");
    }
    return in;
}

}  // namespace

History blank_history(const Panel& panel) {
    History history;
    history.wear = Raster<std::uint16_t>(regions_of(panel.size));
    return history;
}

std::string encode_state(const History& history, const Panel& panel, Instant instant) {
    std::string out(magic);
    put(out, format_version, 4);
    put_text(out, panel.id);
    put(out, panel.size.width, 2);
    put(out, panel.size.height, 2);
    put(out,
        (history.glass ? GlassKnown : 0) | (history.interrupted ? Interrupted : 0) |
            (history.parked ? Parked : 0) | (history.last_refresh ? HasRefreshed : 0) |
            (history.last_flash ? HasFlashed : 0) | (history.slow_flash ? SlowFlash : 0),
        1);
    put(out, static_cast<std::uint64_t>(history.mode), 1);
    put(out, to_wall(history.last_refresh, instant), 8);
    put(out, to_wall(history.last_flash, instant), 8);
    for (const Mode mode : counted_modes) {
        put(out, history.refreshes.contains(mode) ? history.refreshes.at(mode) : 0, 8);
    }
    put_text(out, history.last_error);
    for (const std::uint16_t wear : history.wear.pixels()) {
        put(out, wear, 2);
    }
    if (history.glass) {
        put_glass(out, *history.glass, panel);
    }
    put(out, checksum(out), 4);
    return out;
}

History decode_state(std::string_view bytes, const Panel& panel, Instant instant) {
    Reader in = open_body(bytes);
    const std::string_view id = in.text();
    const Size size{static_cast<int>(in.number(2)), static_cast<int>(in.number(2))};
    if (id != panel.id || size != panel.size) {
        fail("it is for {} at {}x{}", printable(id), size.width, size.height);
    }

    History history = blank_history(panel);
    const auto flags = in.number(1);
    history.interrupted = (flags & Interrupted) != 0;
    history.parked = (flags & Parked) != 0;
    history.slow_flash = (flags & SlowFlash) != 0;
    // The panel's description may have lost a mode since.
    const auto mode = static_cast<Mode>(in.number(1));
    history.mode = panel.modes.contains(mode) ? mode : Mode::Auto;
    const auto time_if = [&](Flag flag) {
        const Time time = from_wall(in.number(8), instant);
        return (flags & flag) != 0 ? std::optional(time) : std::nullopt;
    };
    history.last_refresh = time_if(HasRefreshed);
    history.last_flash = time_if(HasFlashed);
    for (const Mode counted : counted_modes) {
        if (const auto count = in.number(8)) {
            history.refreshes[counted] = count;
        }
    }
    history.last_error = printable(in.text());
    for (std::uint16_t& wear : history.wear.pixels()) {
        wear = static_cast<std::uint16_t>(in.number(2));
    }
    if ((flags & GlassKnown) != 0) {
        history.glass = read_glass(in, panel);
    }
    return history;
}

}  // namespace epd
