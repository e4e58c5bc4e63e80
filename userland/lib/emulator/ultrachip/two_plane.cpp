// SPDX-License-Identifier: MIT
// The UC8151, UC8176 and UC8179.
#include "emulator/ultrachip/codes.hpp"
#include "emulator/ultrachip/tables.hpp"
#include "emulator/ultrachip/ultrachip.hpp"

namespace epd::emulator {
namespace {

enum Polarity : std::uint8_t { OneIsWhite = 0x01, ZeroIsRed = 0x02, IgnoreOldPlane = 0x02 };

constexpr std::uint8_t copy_new_to_old = 0x08;
constexpr std::uint8_t temperature_is_forced = 0x02;

class TwoPlane final : public UltraChip {
public:
    explicit TwoPlane(Bench& bench) : UltraChip(bench, 1) {}

private:
    bool repeats_refresh(std::uint8_t code) const override { return code == StartRefresh; }

    bool red_mode() const { return (panel_setting() & BlackWhiteMode) == 0; }

    std::uint8_t polarity() const {
        return facts().long_data_interval ? registers().byte(DataInterval, 0, 0x31) & 3
                                          : (registers().byte(DataInterval, 0, 0xd7) >> 4) & 3;
    }

    void refresh() override {
        const std::optional<Drive> drive =
            (panel_setting() & RegisterWaveform) != 0 ? register_drive() : glass_drive();
        if (!drive) {
            begin_empty_refresh();
            return;
        }
        Responses responses;
        for (int bits = 0; bits < std::ssize(responses); ++bits) {
            responses[bits] = drive->responses[transition(bits >> 1, bits & 1)];
        }
        const bool compares = drive->kind == Mode::Partial && !red_mode();
        begin_refresh(
            *drive, scan(columns(), rows(), responses, compares ? std::optional(0) : std::nullopt));
        if (quirks().busy_needs_status) {
            hold_busy(Hold::UntilStatus);
        }
        if (!red_mode()) {
            make_new_plane_old();
        }
    }

    /// In red mode the result is {red, white}, and otherwise {was white, is white}.
    int transition(int first, int second) const {
        const int invert = (polarity() & OneIsWhite) != 0 ? 0 : 1;
        if (red_mode()) {
            return ((polarity() & ZeroIsRed) != 0 ? second ^ 1 : second) * 2 + (first ^ invert);
        }
        if (facts().long_data_interval && (polarity() & IgnoreOldPlane) != 0) {
            first = second ^ 1;
        }
        return (first ^ invert) * 2 + (second ^ invert);
    }

    std::optional<Drive> register_drive() {
        for (int code = VcomTable; code <= LastTable; ++code) {
            if (!registers().has(code) && !(red_mode() && code == WhiteStaysTable)) {
                log().violation("refresh with no waveform: table {:02X} was not written", code);
                return std::nullopt;
            }
        }
        return ultrachip_waveform(facts(), film(), registers(), red_mode());
    }

    std::optional<Drive> glass_drive() {
        if (quirks().no_otp_waveform) {
            return std::nullopt;
        }
        Mode kind = Mode::Full;
        const auto forced = facts().forced_modes.find(registers().byte(ForcedTemperature, 0));
        if ((registers().byte(Cascade, 0) & temperature_is_forced) != 0 &&
            forced != facts().forced_modes.end()) {
            kind = forced->second;
        }
        Drive drive = otp_drive(kind);
        if (red_mode()) {
            const std::optional<Ink> accent = film().accent;
            if (!accent) {
                log().warning("command 00 selects red mode on black/white glass");
            }
            const Response red = becomes(accent.value_or(Ink::Black));
            drive.responses = {becomes(Ink::Black), becomes(Ink::White), red, red};
        }
        return drive;
    }

    void make_new_plane_old() {
        const bool on_request = facts().long_data_interval;
        if (on_request && (registers().byte(DataInterval, 0) & copy_new_to_old) == 0) {
            return;
        }
        const Rect area = active_area();
        planes()[1].hand_over(planes()[0], {area.x / 8, area.y, area.width / 8, area.height},
                              quirks().swap_planes && !on_request);
    }
};

}  // namespace

std::unique_ptr<Chip> make_two_plane_ultrachip(Bench& bench) {
    return std::make_unique<TwoPlane>(bench);
}

}  // namespace epd::emulator
