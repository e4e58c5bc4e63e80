// SPDX-License-Identifier: MIT
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <random>

#include "base/text.hpp"
#include "panel/built_in.hpp"
#include "panel/catalog.hpp"
#include "panel/sequence.hpp"
#include "support/support.hpp"
#include "waveform/drive.hpp"
#include "waveform/import.hpp"
#include "waveform/write.hpp"

namespace epd::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

Waveform built_in(const std::string& name) {
    return parse_waveform(Catalog("/nonexistent").waveform_text(name), name);
}

Panel panel_called(const std::string& id) {
    return Catalog("/nonexistent").panel(id);
}

Lut lut_of(const Waveform& waveform) {
    return decode(waveform.layout, waveform.tables.at(0).writes);
}

std::string flat(const Sequence& writes) {
    std::string bytes;
    for (const Step& step : writes) {
        bytes.append(step.data.begin(), step.data.end());
    }
    return bytes;
}

/// Short enough to pass the check on duration, with every field in use.
Lut random_lut(Layout layout, std::mt19937& random) {
    const auto below = [&](int limit) { return static_cast<int>(random() % limit); };
    const LayoutLimits& limits = limits_of(layout);
    Lut lut(layout);
    for (std::size_t number = 0; number < limits.groups; number += 1 + below(3)) {
        Group group;
        for (auto& lane : lut.lanes) {
            if (!limits.shared_timing || &lane == lut.lanes.data()) {
                group.frames = {1 + below(9), below(9), below(9), below(9)};
                group.runs = 1 + below(3);
                group.pair_runs = {limits.has_pair_runs ? 1 + below(2) : 1, 1};
            }
            group.levels = {1 + below(3), below(4), below(4), below(4)};
            lane[number] = group;
        }
    }
    std::ranges::generate(lut.rates, [&] { return below(8); });
    std::ranges::generate(lut.xon, [&] { return below(2) * below(256); });
    if (limits.has_tail && below(2) == 0) {
        lut.tail = {0x22, {static_cast<std::uint8_t>(below(2) * 0x17), 0x41, 0xA8, 0x32, 0x36}};
    }
    return lut;
}

TEST(Waveforms, GoFromBytesToAFileAndBackUnchanged) {
    std::mt19937 random(1);  // NOLINT(cert-msc51-cpp): repeatable on purpose
    for (int round = 0; round < 360; ++round) {
        const auto layout = static_cast<Layout>(round % layout_names.size());
        const Sequence writes = encode(random_lut(layout, random));
        const ImportChoice choice{.layout = layout > Layout::Uc81xx ? std::optional(layout)
                                                                    : std::nullopt};
        // A short random table may lack the zeros by which raw bytes are told from text.
        const std::string raw = flat(writes);
        const std::string input =
            raw.size() > 150 ? raw : join_as(Bytes(raw.begin(), raw.end()), ", ");
        const std::string text = waveform_file(import_lut(input, "raw", choice), "x", Mode::Full);
        ASSERT_EQ(parse_waveform(text, "file").tables.at(0).writes, writes) << text;
    }
}

TEST(Waveforms, AreAllInTheFormatThatUsersWrite) {
    int count = 0;
    for (const BuiltIn& file : built_in_files()) {
        if (file.kind == "waveforms") {
            const Waveform waveform = parse_waveform(file.text, file.id);
            const std::string text = waveform_file(lut_of(waveform), "x", waveform.mode);
            EXPECT_EQ(parse_waveform(text, "file").tables[0].writes, waveform.tables[0].writes);
            ++count;
        }
    }
    EXPECT_GT(count, 10);
}

TEST(Waveforms, PutEachFieldWhereTheSsd168xWantsIt) {
    const Sequence writes = built_in("waveshare-2in9-v2-partial").tables.at(0).writes;
    Bytes table(153);
    table[1] = table[24] = table[25] = 0x40;
    table[12] = table[13] = table[37] = 0x80;
    table[60] = 0x0A;
    table[66] = table[67] = table[74] = 0x01;
    std::fill_n(table.begin() + 144, 6, 0x22);
    EXPECT_THAT(writes, ElementsAre(Step{0x32, table}, Step{0x3F, {0x22}}, Step{0x03, {0x17}},
                                    Step{0x04, {0x41, 0xB0, 0x32}}, Step{0x2C, {0x36}}));
}

TEST(Waveforms, ReckonDurationAndNetDcFromThePanelsRateAndVoltages) {
    const Lut solomon = lut_of(built_in("waveshare-2in9-v2-partial"));
    EXPECT_EQ(duration_of(solomon, drive_of(solomon)), 22 * 20ms);
    EXPECT_NEAR(net_dc(solomon, drive_of(solomon), BlackToWhite), -15 * 21 / 50.0, 1e-9);
    EXPECT_NEAR(net_dc(solomon, drive_of(solomon), BlackToBlack), 15 * 1 / 50.0, 1e-9);

    const Recipe recipe = panel_called("gdew0154i9fc").modes.at(Mode::Partial);
    const Lut ultrachip = lut_of(built_in("gdew0154t8-partial"));
    EXPECT_EQ(recipe.duration, 33 * 10ms);
    EXPECT_NEAR(net_dc(ultrachip, drive_of(ultrachip, {recipe.setup}), WhiteToBlack), 11 * 0.32,
                1e-9);
    EXPECT_NEAR(net_dc(ultrachip, drive_of(ultrachip), WhiteToBlack), 10 * 0.64, 1e-9);
}

TEST(Waveforms, CountWhatVcomAddsAcrossTheInk) {
    Lut lut(Layout::Uc81xx);
    lut.lanes[Vcom][0] = {.levels = {1}, .frames = {50}};
    EXPECT_NEAR(net_dc(lut, drive_of(lut), WhiteToWhite), -10, 1e-9);
}

TEST(Waveforms, AreChosenByTemperature) {
    Waveform waveform;
    waveform.tables = {{TemperatureRange{-10, 9}}, {TemperatureRange{10, 20}}};
    EXPECT_EQ(table_for(waveform, -10), waveform.tables.data());
    EXPECT_EQ(table_for(waveform, 20), &waveform.tables[1]);
    EXPECT_EQ(table_for(waveform, std::nullopt), &waveform.tables[1]);
    EXPECT_EQ(table_for(waveform, 20.5), nullptr);
}

TEST(Waveforms, WithoutVoltagesKeepThoseOfTheOneReplaced) {
    Panel panel = panel_called("waveshare-2in9-v2");
    Waveform bare = built_in("waveshare-1in54-v2-partial");
    bare.tables[0].writes.resize(1);
    install_waveform(panel, bare);
    const Sequence& writes = panel.modes.at(Mode::Partial).waveform->tables.at(0).writes;
    EXPECT_EQ(writes.at(0), bare.tables[0].writes[0]);
    EXPECT_EQ(*last_write(writes, 0x2C), Bytes{0x36});
}

TEST(Waveforms, ReplaceOneFromOtpAndLeaveThatAsTheFallback) {
    Panel panel = panel_called("waveshare-2in13-v4");
    install_waveform(panel, built_in("waveshare-2in13-v3-full"));
    EXPECT_EQ(panel.modes.at(Mode::Full).update, 0xC7);
    ASSERT_TRUE(panel.fallback);
    EXPECT_EQ(panel.fallback->update, 0xF7);
}

TEST(Waveforms, ThatAPanelCannotRunChangeNothing) {
    const auto refusal = [](const std::string& id, const std::string& name) {
        Panel panel = panel_called(id);
        const std::size_t modes = panel.modes.size();
        std::string error = error_of([&] { install_waveform(panel, built_in(name)); });
        EXPECT_EQ(panel.modes.size(), modes);
        return error;
    };
    EXPECT_THAT(refusal("gdew0154i9fc", "depg0150-partial"), HasSubstr("wrong controller family"));
    EXPECT_THAT(refusal("waveshare-4in2-v2", "depg0150-partial"), HasSubstr("SSD1683"));
    EXPECT_THAT(refusal("gdep0565d90", "gdew0154t8-fast"), HasSubstr("only its own waveforms"));
    EXPECT_THAT(refusal("gdem0097z61", "waveshare-2in7-v2-gray"), HasSubstr("no set-up is known"));
    EXPECT_THAT(refusal("gdem0097z61", "waveshare-2in9-v2-full"), HasSubstr("cannot show the red"));
    EXPECT_THAT(refusal("gdew0154i9fc", "waveshare-4in2-v1-gray"), HasSubstr("border"));
}

TEST(Voltages, FollowTheDatasheetsAndEndWhereTheChipDoes) {
    EXPECT_EQ(volts_of(Supply::Gate, 0x00), 20);
    EXPECT_EQ(volts_of(Supply::Gate, 0x17), 20);
    EXPECT_EQ(volts_of(Supply::Vsh1, 0x41), 15);
    EXPECT_EQ(volts_of(Supply::Vsh2, 0xA8), 5);
    EXPECT_EQ(volts_of(Supply::Vsh2, 0xAC), 5.4);
    EXPECT_EQ(volts_of(Supply::Vsl, 0x32), -15);
    EXPECT_EQ(volts_of(Supply::Vcom, 0x36), -1.35);
    for (const auto& [supply, code] : {std::pair(Supply::Gate, 0x18),
                                       {Supply::Vsh1, 0x4C},
                                       {Supply::Vsh1, 0x00},
                                       {Supply::Vsh2, 0xCF},
                                       {Supply::Vsl, 0x3C},
                                       {Supply::Vcom, 0x79}}) {
        EXPECT_FALSE(volts_of(supply, code)) << name_of(supply);
    }
}

}  // namespace
}  // namespace epd::test
