// SPDX-License-Identifier: MIT
#include "bus/pins.hpp"

#include <gmock/gmock.h>

#include <map>

#include "hardware/machine.hpp"

namespace epd {
namespace {

using testing::AllOf;
using testing::HasSubstr;

struct FakeChip : GpioChip {
    std::string name;
    std::map<unsigned, GpioLineInfo> lines;

    std::string label() override { return name; }
    unsigned line_count() override { return 32; }
    GpioLineInfo line_info(unsigned offset) override { return lines[offset]; }
    std::unique_ptr<GpioLine> claim(unsigned, GpioUse, const std::string&, GpioPull) override {
        ADD_FAILURE() << "a line was claimed";
        return nullptr;
    }
};

class Pins : public testing::Test {
protected:
    FakeChip& add(const std::string& node, const std::string& label) {
        machine.put("dev/" + node);
        chips[node].name = label;
        return chips[node];
    }

    void wire(const std::string& chip) {
        wiring.dc = {{chip, "25"}};
        wiring.reset = {{chip, "17"}};
        wiring.busy = {{chip, "24"}};
    }

    PlacedPins place() {
        return place_pins(wiring, machine.roots, [this](const std::filesystem::path& path) {
            const auto chip = chips.find(std::filesystem::canonical(path).filename());
            errno = EACCES;
            return chip == chips.end() ? nullptr : std::make_unique<FakeChip>(chip->second);
        });
    }

    std::string error() {
        return test::error_of([this] { place(); });
    }

    test::Machine machine;
    std::map<std::string, FakeChip> chips;
    Wiring wiring;
};

TEST_F(Pins, AChipIsFoundByAnyOfItsLabelsWhateverItsNumber) {
    wire("pinctrl-bcm2711|pinctrl-rp1");
    for (const bool first : {true, false}) {
        add("gpiochip0", first ? "pinctrl-rp1" : "decoy");
        add("gpiochip4", first ? "decoy" : "pinctrl-rp1");
        EXPECT_EQ(place().busy.at(0).place(), "line 24 of pinctrl-rp1");
    }
}

TEST_F(Pins, AChipSelectThatTheSpiDriverHasGivenUpIsTaken) {
    add("gpiochip0", "pinctrl-rp1");
    add("gpiochip1", "another board");
    wire("pinctrl-rp1");
    machine.add_spi_device("0.0", "spi");
    machine.add_spi_device("0.1", "spi");
    wiring.spi = machine.roots.dev / "spidev0.0";
    EXPECT_TRUE(place().chip_selects.empty());
    machine.put("sys/firmware/devicetree/base/spi/cs-gpios", std::string(12, '\1'));
    EXPECT_TRUE(place().chip_selects.empty());

    machine.put("sys/firmware/devicetree/base/spi/cs-gpios");
    EXPECT_EQ(place().chip_selects.at(0).place(), "line 8 of pinctrl-rp1");
    wiring.spi = machine.roots.dev / "spidev0.1";
    EXPECT_EQ(place().chip_selects.at(0).place(), "line 7 of pinctrl-rp1");
    wire("another board");
    EXPECT_TRUE(place().chip_selects.empty()) << "its line 7 may be wired to anything";
}

TEST_F(Pins, ALinkToAChipIsNotASecondChip) {
    add("gpiochip0", "header");
    std::filesystem::create_symlink("gpiochip0", machine.roots.dev / "gpiochip4");
    wire("header");
    wiring.dc.at(0).chip = machine.roots.dev / "gpiochip4";
    const PlacedPins pins = place();
    EXPECT_EQ(pins.dc.at(0).chip, pins.busy.at(0).chip);
}

TEST_F(Pins, ALineIsFoundByItsNameOnAnyChip) {
    add("gpiochip0", "decoy");
    add("gpiochip1", "header").lines[7].name = "PIN_18";
    wire("header");
    wiring.busy = {{"", "PIN_18"}};
    EXPECT_EQ(place().busy.at(0).place(), "line 7 of header");

    chips["gpiochip0"].lines[3].name = "PIN_18";
    EXPECT_THAT(error(), HasSubstr("both line 3 of decoy and line 7 of header"));
    wiring.busy.at(0).line = "PIN_81";
    EXPECT_THAT(error(), HasSubstr("BUSY is PIN_81, but no line"));
}

TEST_F(Pins, AnOffsetNeedsItsChipUnlessThereIsOnlyOne) {
    add("gpiochip0", "header");
    wire("");
    EXPECT_EQ(place().dc.at(0).place(), "line 25 of header");
    add("gpiochip1", "other");
    EXPECT_THAT(error(), AllOf(HasSubstr("of which chip"), HasSubstr("other")));
}

TEST_F(Pins, TwoChipsWithOneLabelAreNotGuessedBetween) {
    add("gpiochip0", "expander");
    add("gpiochip1", "expander");
    wire("expander");
    EXPECT_THAT(error(), HasSubstr("of which chip"));
}

TEST_F(Pins, AMissingChipListsThoseThereAre) {
    wire("pinctrl-rp1");
    EXPECT_THAT(error(), HasSubstr("no GPIO chip under"));
    add("gpiochip0", "tegra-gpio");
    EXPECT_THAT(error(), AllOf(HasSubstr("no GPIO chip pinctrl-rp1"), HasSubstr("tegra-gpio")));
}

TEST_F(Pins, AForbiddenChipMattersOnlyIfItCouldBeOurs) {
    machine.put("dev/gpiochip0");
    wire("header");
    EXPECT_THAT(error(), HasSubstr("gpiochip0: permission denied"));
    add("gpiochip1", "header");
    EXPECT_EQ(error(), "no error");
}

TEST_F(Pins, ImpossibleLinesAreRefused) {
    add("gpiochip0", "header");
    wire("header");
    wiring.power = {"header", "32"};
    EXPECT_THAT(error(), AllOf(HasSubstr("PWR is line 32"), HasSubstr("only 32 lines")));
    wiring.power->line = "17";
    EXPECT_THAT(error(), HasSubstr("RESET and PWR are both line 17"));
}

TEST_F(Pins, AHeldLineNamesItsHolder) {
    FakeChip& chip = add("gpiochip0", "header");
    chip.lines[17] = {"", true, "lg"};
    chip.lines[8] = {"", true, "spi0 CS0"};
    wire("header");
    wiring.chip_select = {"header", "8"};
    const PlacedPins pins = place();
    EXPECT_EQ(test::error_of([&] { pins.dc.at(0).require_free(); }), "no error");
    EXPECT_THAT(test::error_of([&] { pins.reset.at(0).require_free(); }),
                HasSubstr("RESET (line 17 of header) is held by \"lg\""));
    EXPECT_THAT(test::error_of([&] { pins.chip_selects.at(0).require_free(); }),
                HasSubstr("leave it out of the wiring"));
}

}  // namespace
}  // namespace epd
