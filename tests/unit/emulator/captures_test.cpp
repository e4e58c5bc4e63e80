// SPDX-License-Identifier: MIT
// The field drivers' captures in the reference material, as a check on the emulator and on us.
#include <fmt/core.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "captures.hpp"
#include "desk.hpp"
#include "emulator/model_of.hpp"
#include "emulator/replay.hpp"
#include "image/picture_file.hpp"
#include "picture/dither.hpp"
#include "picture/render.hpp"
#include "refresh/planner.hpp"

namespace epd::test {
namespace {

namespace fs = std::filesystem;

TEST_F(Captures, EachShowsItsPictureWithNoViolation) {
    for (const fs::path& capture : all) {
        const Trace trace = traffic_of(capture);
        const Image expected = load_picture(capture / "expected.png");
        for (const bool swap : {true, false}) {
            Desk desk(emulator::model_of(panel_called(about(capture, "panel"))),
                      {.seed = swap ? 1U : 2U, .swap_planes = swap});
            emulator::replay(trace, desk.chip);
            EXPECT_TRUE(render_nominal(desk.chip.glass()) == expected) << capture;
            EXPECT_THAT(desk.chip.report().violations, testing::IsEmpty()) << capture;
            if (desk.chip.model().chip == "IT8951") {
                EXPECT_THAT(desk.chip.report().warnings, testing::IsEmpty()) << capture;
                break;
            }
        }
    }
}

/// GxEPD2 loads the partial set-up first, whose tables and forced temperature are then not in use.
bool is_left_over(const Panel& panel, const emulator::Refresh& refresh, std::uint8_t code) {
    const auto cascade = refresh.registers.find(0xe0);
    const bool forced = cascade != refresh.registers.end() && (cascade->second.front() & 2) != 0;
    return panel.chip.family == Family::Uc81xx &&
           ((refresh.from_otp && code >= 0x20 && code <= 0x25) || (code == 0xe5 && !forced));
}

/// What sets the voltages, the booster, VCOM and the waveform, a line a register. Zeros at the end
/// of a table are groups that do not run.
std::string drive_settings(const Panel& panel, const emulator::Refresh& refresh) {
    const bool solomon = panel.chip.family == Family::Ssd16xx;
    const Bytes codes =
        solomon ? Bytes{0x03, 0x04, 0x0c, 0x2b, 0x2c, 0x32, 0x3a, 0x3b, 0x3f}
                : Bytes{0x01, 0x03, 0x05, 0x06, 0x08, 0x20, 0x21, 0x22, 0x23, 0x24, 0x25, 0x2a,
                        0x2b, 0x30, 0x52, 0x60, 0x82, 0x84, 0x86, 0xaa, 0xe0, 0xe3, 0xe5, 0xe6};
    if (panel.chip.has_shades()) {
        return fmt::format("waveform {}", refresh.registers.at(0x34).at(0));
    }
    std::string text =
        fmt::format("{} from {}\n", name_of(refresh.kind), refresh.from_otp ? "OTP" : "registers");
    for (const auto& [code, written] : refresh.registers) {
        const bool forces_fast = solomon && code == 0x1a && refresh.kind == Mode::Fast;
        // Nobody knows which registers matter on four inks or several chips, so all but the
        // border's do.
        const bool unknown = ((panel.chip.family == Family::Colour && panel.chip.pixel_bits == 2) ||
                              (!solomon && !panel.split.sectors.empty())) &&
                             std::ranges::count(Bytes{0x02, 0x07, 0x12, 0x50, 0x83}, code) == 0;
        if ((std::ranges::count(codes, code) == 0 && !forces_fast && !unknown) ||
            is_left_over(panel, refresh, code)) {
            continue;
        }
        Bytes bytes = written;
        while (written.size() > 16 && !bytes.empty() && bytes.back() == 0) {
            bytes.pop_back();
        }
        text += fmt::format("{:02X}:", code);
        for (const std::uint8_t byte : bytes) {
            text += fmt::format(" {:02X}", byte);
        }
        text += '\n';
    }
    for (const emulator::Registers& registers : refresh.further) {
        text += "and the next chip: " + drive_settings(panel, {.kind = refresh.kind,
                                                               .from_otp = refresh.from_otp,
                                                               .registers = registers});
    }
    return text;
}

emulator::Refresh vendors_refresh(const Panel& panel, const fs::path& capture,
                                  std::size_t earlier) {
    Desk desk(emulator::model_of(panel));
    emulator::replay(traffic_of(capture), desk.chip);
    const auto& refreshes = desk.chip.report().refreshes;
    return refreshes.at(refreshes.size() - 1 - earlier);
}

TEST_F(Captures, OurDriveSettingsAreTheVendorsAtTheMomentOfRefresh) {
    for (const Reference& reference : references) {
        const Panel panel = panel_of(reference);
        emulator::Refresh ours = our_update(panel, reference.mode).report.refreshes.back();
        emulator::Refresh theirs = vendors_refresh(panel, capture_of(reference), reference.earlier);
        for (const std::string& what : admitted_differences(panel.id, reference.mode)) {
            if (what.starts_with("register ")) {
                const int code = std::stoi(what.substr(what.find(' ')), nullptr, 16);
                EXPECT_NE(ours.registers[code], theirs.registers[code]) << panel.id << ", " << what;
                ours.registers[code] = theirs.registers[code];
            }
        }
        EXPECT_EQ(drive_settings(panel, ours), drive_settings(panel, theirs))
            << panel.id << ", " << name_of(reference.mode) << " mode, against "
            << reference.capture;
    }
}

/// The writes to commands that lead to several private registers, of which the emulator keeps only
/// the last.
std::set<Bytes> private_writes(const Trace& trace) {
    std::vector<Bytes> writes;
    bool wanted = false;
    for (const TraceEvent& event : trace) {
        if (event.kind == TraceEvent::Kind::Command) {
            wanted =
                std::ranges::count(Bytes{0x66, 0x68, 0xef, 0xf8, 0xff}, event.bytes.front()) != 0;
            writes.resize(writes.size() + (wanted ? 1 : 0));
        }
        if (wanted &&
            (event.kind == TraceEvent::Kind::Command || event.kind == TraceEvent::Kind::Data)) {
            writes.back().insert(writes.back().end(), event.bytes.begin(), event.bytes.end());
        }
    }
    return {writes.begin(), writes.end()};
}

TEST_F(Captures, OurWritesToPrivateRegistersAreTheVendors) {
    for (const Reference& reference : references) {
        const Panel panel = panel_of(reference);
        if (panel.chip.family != Family::Ssd16xx && !panel.chip.own_registers.empty()) {
            EXPECT_EQ(private_writes(parse_trace(our_update(panel, reference.mode).trace, "ours")),
                      private_writes(traffic_of(capture_of(reference))))
                << reference.capture;
        }
    }
}

TEST_F(Captures, OurDriverShowsEachOnesPictureWithNoComplaint) {
    for (const Reference& reference : references) {
        const Panel panel = panel_of(reference);
        const Image expected = load_picture(capture_of(reference) / "expected.png");
        const Palette inks =
            palette_for(panel, panel.chip.has_shades() ? Mode::Full : reference.mode);
        const Update ours =
            our_update(panel, reference.mode, dither(expected, inks, {Dither::None}));
        EXPECT_TRUE(render_nominal(ours.glass) == expected) << reference.capture;
        EXPECT_THAT(ours.report.violations, testing::IsEmpty()) << reference.capture;
        EXPECT_THAT(ours.report.warnings, testing::IsEmpty()) << reference.capture;
    }
}

TEST_F(Captures, EveryOneOfAVendorsOwnDriverIsCompared) {
    for (const fs::path& capture : all) {
        EXPECT_THAT(references, testing::Contains(testing::Field(
                                    &Reference::panel, panel_called(about(capture, "panel")).id)));
        const bool vendors = !about(capture, "source").starts_with("ZinggJM") &&
                             about(capture, "source").find("sibling") == std::string::npos;
        if (vendors) {
            EXPECT_THAT(references,
                        testing::Contains(testing::Field(&Reference::capture, capture.filename())));
        }
    }
}

}  // namespace
}  // namespace epd::test
