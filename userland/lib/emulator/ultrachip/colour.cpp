// SPDX-License-Identifier: MIT
// The UC8159, and the 7.3" controllers that resemble it.
#include "emulator/ultrachip/codes.hpp"
#include "emulator/ultrachip/ultrachip.hpp"

namespace epd::emulator {
namespace {

constexpr std::uint8_t normal_polarity = 0x10;
/// The other polarity reverses each half of the table of codes.
constexpr int reversed_codes = 3;

class Colour final : public UltraChip {
public:
    explicit Colour(Bench& bench) : UltraChip(bench, 4) {}

private:
    void refresh() override {
        if (quirks().no_otp_waveform) {
            begin_empty_refresh();
        } else {
            begin_refresh(otp_drive(Mode::Full), scan_codes(columns(), rows()));
        }
    }

    Glass::Outcome scan_codes(Axis columns, Axis rows) {
        if (columns.count == 0 || rows.count == 0) {
            return {};
        }
        const bool normal = (registers().byte(DataInterval, 0, 0xf7) & normal_polarity) != 0;
        std::array<Pigment, 8> pigments{};
        unsigned inks = 0;
        for (std::size_t code = 0; code < pigments.size(); ++code) {
            const auto ink = facts().codes[normal ? code : code ^ reversed_codes];
            pigments[code] = pigment_of(ink.value_or(Ink::White));
            inks |= ink ? 1U << code : 0;
        }
        Glass::Outcome outcome{{columns.first, rows.first, columns.count, rows.count},
                               Raster<Pigment>({columns.count, rows.count})};
        const Ram& ram = planes()[0];
        const int last_byte = columns.in_ram(columns.count - 1) / 2;
        bool noise = false;
        unsigned used = 0;
        for (int y = 0; y < rows.count; ++y) {
            const std::uint8_t* codes = ram.row(rows.in_ram(y));
            Pigment* after = outcome.pigments.row(y).data();
            noise |= !ram.written(columns.origin / 2, last_byte, rows.in_ram(y));
            for (int x = 0; x < columns.count; ++x) {
                const int column = columns.in_ram(x);
                const int code = (codes[column >> 1] >> ((~column & 1) * 4)) & 7;
                used |= 1U << code;
                after[x] = pigments[code];
            }
        }
        if (noise) {
            complain_of_noise();
        } else if ((used & ~inks) != 0) {
            log().warning("the refresh shows a pixel code that is no ink of the {}", facts().name);
        }
        return outcome;
    }
};

}  // namespace

std::unique_ptr<Chip> make_colour_ultrachip(Bench& bench) {
    return std::make_unique<Colour>(bench);
}

}  // namespace epd::emulator
