// SPDX-License-Identifier: MIT
// The UC8151, UC8176 and UC8179, and the other chips with two planes that follow their design.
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
    explicit TwoPlane(Bench& bench) : UltraChip(bench) {}

    void keep(Archive& archive) override {
        UltraChip::keep(archive);
        if (facts().planes_alternate) {
            archive.flag(exchanged_);
        }
    }

private:
    bool repeats_refresh(std::uint8_t code) const override { return code == StartRefresh; }

    void restore_defaults() override {
        UltraChip::restore_defaults();
        exchanged_ = false;
    }

    /// The UC8175 has no such mode.
    bool red_mode() const {
        return (panel_setting() & BlackWhiteMode) == 0 && facts().layout != TableLayout::TwoTables;
    }

    bool runs_registers() const {
        return (panel_setting() & RegisterWaveform) != 0 ||
               facts().layout == TableLayout::TwoStages;
    }

    std::uint8_t polarity() const {
        return facts().long_data_interval ? registers().byte(DataInterval, 0, 0x31) & 3
                                          : (registers().byte(DataInterval, 0, 0xd7) >> 4) & 3;
    }

    void refresh() override {
        const std::optional<Drive> drive = runs_registers() ? register_drive() : glass_drive();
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
        exchanged_ = facts().planes_alternate && runs_registers() && !exchanged_;
        if (quirks().busy_needs_status && facts().may_need_status) {
            hold_busy(Hold::UntilStatus);
        }
        if (!red_mode()) {
            make_new_plane_old();
        }
    }

    /// In red mode the result is {red, white}, and otherwise {was white, is white}.
    int transition(int first, int second) const {
        const int invert = (polarity() & OneIsWhite) != 0 ? 0 : 1;
        if (facts().layout == TableLayout::TwoStages) {
            return (second ^ 1) * 2 + first;
        }
        if (red_mode()) {
            return ((polarity() & ZeroIsRed) != 0 ? second ^ 1 : second) * 2 + (first ^ invert);
        }
        if (facts().can_ignore_old_plane && (polarity() & IgnoreOldPlane) != 0) {
            first = second ^ 1;
        } else if (exchanged_) {
            std::swap(first, second);
        }
        return (first ^ invert) * 2 + (second ^ invert);
    }

    std::optional<Drive> register_drive() {
        for (const std::uint8_t code : tables_needed(facts(), red_mode())) {
            if (!registers().has(code)) {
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
                              quirks().swap_planes && facts().may_swap_planes && !on_request);
    }

    /// The plane of command 13 now stands for the old frame in the choice of table.
    bool exchanged_ = false;
};

}  // namespace

std::unique_ptr<Device> make_two_plane_ultrachip(Bench& bench) {
    return std::make_unique<TwoPlane>(bench);
}

}  // namespace epd::emulator
