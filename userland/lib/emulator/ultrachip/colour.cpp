// SPDX-License-Identifier: MIT
#include "base/ranges.hpp"
#include "emulator/ultrachip/codes.hpp"
#include "emulator/ultrachip/ultrachip.hpp"

namespace epd::emulator {
namespace {

constexpr std::uint8_t normal_polarity = 0x10;
/// The other polarity reverses each half of the table of codes.
constexpr int reversed_codes = 3;
constexpr std::uint8_t forces_temperature = 0x02;

/// The chips with one plane of pixel codes.
class Colour final : public UltraChip {
public:
    explicit Colour(Bench& bench) : UltraChip(bench) {}

    void keep(Archive& archive) override {
        UltraChip::keep(archive);
        if (facts().pixel_bits == 2) {
            archive.flag(loaded_);
        }
    }

private:
    /// By code. Null for one that is no ink.
    using Effects = std::array<std::optional<Response>, 8>;

    void execute(std::uint8_t code) override {
        loaded_ = code == LoadWaveform || (loaded_ && code != ColourForcedTemperature);
        UltraChip::execute(code);
    }

    bool is_mono() const { return bench().model.inks.size() == 2; }

    Mode kind() const {
        if (facts().pixel_bits == 4) {
            return Mode::Full;
        }
        const bool forced = (registers().byte(Cascade, 0) & forces_temperature) != 0 &&
                            registers().has(ColourForcedTemperature) && loaded_;
        // Mono glass keeps its full waveforms under forced temperatures, and four-ink its fast one.
        if (is_mono()) {
            return forced ? Mode::Full : Mode::Partial;
        }
        return forced ? Mode::Fast : Mode::Full;
    }

    /// They belong to the glass as much as to the chip.
    std::array<std::optional<Ink>, 8> codes() const {
        if (bench().model.inks.size() > 3 || (facts().pixel_bits == 4 && !facts().has_flash)) {
            return facts().codes;
        }
        return {
            Ink::Black, {}, {}, Ink::White, facts().pixel_bits == 4 ? film().accent : std::nullopt};
    }

    Effects effects(const Drive& drive) const {
        Effects result;
        if (drive.kind == Mode::Partial) {
            ranges::copy(drive.responses, result.begin());
            return result;
        }
        const bool normal = (registers().byte(DataInterval, 0, 0xf7) & normal_polarity) != 0;
        for (std::size_t code = 0; code < result.size(); ++code) {
            if (const auto ink = codes()[normal ? code : code ^ reversed_codes]) {
                result[code] = becomes(*ink);
            }
        }
        return result;
    }

    void refresh() override {
        if (quirks().no_otp_waveform) {
            begin_empty_refresh();
        } else {
            const Drive drive = otp_drive(kind());
            begin_refresh(drive, scan_codes(columns(), rows(), effects(drive)));
        }
    }

    Glass::Outcome scan_codes(Axis columns, Axis rows, const Effects& effects) {
        if (columns.count == 0 || rows.count == 0) {
            return {};
        }
        std::array<Response, 8> responses{};
        unsigned inks = 0;
        for (std::size_t code = 0; code < responses.size(); ++code) {
            responses[code] = effects[code].value_or(becomes(Ink::White));
            inks |= effects[code] ? 1U << code : 0;
        }
        Glass::Outcome outcome{{columns.first, rows.first, columns.count, rows.count},
                               Raster<Pigment>({columns.count, rows.count})};
        const Ram& ram = planes()[0];
        const int bits = facts().pixel_bits;
        const int mask = bits == 4 ? 7 : 3;
        const int last_byte = columns.in_ram(columns.count - 1) * bits / 8;
        bool noise = false;
        unsigned used = 0;
        for (int y = 0; y < rows.count; ++y) {
            const std::uint8_t* codes = ram.row(rows.in_ram(y));
            const Pigment* before = &bench().glass.pigments().at(columns.first, rows.first + y);
            Pigment* after = outcome.pigments.row(y).data();
            noise |= !ram.written(columns.origin * bits / 8, last_byte, rows.in_ram(y));
            for (int x = 0; x < columns.count; ++x) {
                const int bit = columns.in_ram(x) * bits;
                const int code = (codes[bit >> 3] >> (8 - bits - (bit & 7))) & mask;
                used |= 1U << code;
                after[x] = responses[code][before[x]];
            }
        }
        if (noise) {
            complain_of_noise();
        } else if ((used & ~inks) != 0) {
            log().warning("the refresh shows a pixel code that is no ink of the {}", facts().name);
        }
        return outcome;
    }

    /// Command A5 has come since the temperature was forced.
    bool loaded_ = false;
};

}  // namespace

std::unique_ptr<Device> make_colour_ultrachip(Bench& bench) {
    return std::make_unique<Colour>(bench);
}

}  // namespace epd::emulator
