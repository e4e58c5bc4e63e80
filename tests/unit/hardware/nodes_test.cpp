// SPDX-License-Identifier: MIT
#include <gmock/gmock.h>

#include <thread>

#include "bus/device_tree.hpp"
#include "bus/eeprom.hpp"
#include "bus/spidev.hpp"
#include "bus/turn.hpp"
#include "hardware/machine.hpp"

namespace epd {
namespace {

using test::error_of;
using testing::AllOf;
using testing::HasSubstr;

TEST(Spidev, EachReasonForAMissingNodeHasItsOwnRemedy) {
    const test::Machine machine;
    const auto error = [&] {
        return error_of([&] { Spidev(machine.roots.dev / "spidev0.0", machine.roots); });
    };
    EXPECT_THAT(error(), HasSubstr("dtparam=spi=on"));
    machine.put("dev/spidev1.0");
    machine.put("dev/spidev10.0");
    EXPECT_THAT(error(), AllOf(HasSubstr("dtparam=spi=on"), testing::Not(HasSubstr("spidev1"))));
    const auto device = machine.put("sys/bus/spi/devices/spi0.0/uevent").parent_path();
    EXPECT_THAT(error(), HasSubstr("spidev is not bound to spi0.0"));
    std::filesystem::create_symlink("../drivers/ads7846", device / "driver");
    EXPECT_THAT(error(), HasSubstr("belongs to the driver ads7846"));
}

TEST(Spidev, AFlashIsRefusedUnderAnyName) {
    const test::Machine machine;
    const auto error = [&](const std::string& node) {
        return error_of([&] { Spidev(machine.roots.dev / node, machine.roots); });
    };
    machine.add_spi_device("10.0", "soc/spi@7d004000");
    machine.add_spi_device("3.0", "soc/spi@3");
    std::filesystem::create_symlink("spidev10.0", machine.roots.dev / "panel");
    EXPECT_EQ(error("spidev10.0"), "no error") << "on other machines it is a bus like any other";

    machine.put("sys/firmware/devicetree/base/compatible",
                std::string("raspberrypi,5-model-b") + '\0' + "brcm,bcm2712");
    EXPECT_THAT(error("spidev10.0"), HasSubstr("is a flash chip"));
    EXPECT_THAT(error("panel"), HasSubstr("is a flash chip"));
    EXPECT_EQ(error("spidev3.0"), "no error");
    machine.put("sys/firmware/devicetree/base/aliases/spi10", "/soc/spi@3");
    EXPECT_THAT(error("spidev3.0"), HasSubstr("is a flash chip"));

    const auto node = machine.add_spi_device("1.0", "soc/spi@1");
    machine.put(node + "/compatible", "jedec,spi-nor");
    EXPECT_THAT(error("spidev1.0"), HasSubstr("is a flash chip"));
}

TEST(Spidev, APlainFileIsNotTakenForADevice) {
    const test::Machine machine;
    Spidev file(machine.put("notes"), machine.roots);
    EXPECT_THAT(error_of([&] { file.configure(false, false); }), HasSubstr("not an SPI device"));
}

TEST(Spidev, TheSecondProgramWaitsOrIsToldWhoCameFirst) {
    const test::Machine machine;
    const auto node = machine.put("dev/spidev0.0");
    auto first = std::make_unique<Spidev>(node, machine.roots);
    first->lock(0s);
    Spidev second(node, machine.roots);
    EXPECT_THAT(error_of([&] { second.lock(0s); }), HasSubstr("is in use by"));

    const std::jthread finish([&] {
        std::this_thread::sleep_for(50ms);
        first.reset();
    });
    EXPECT_EQ(error_of([&] { second.lock(60s); }), "no error");
}

TEST(Turn, PanelsOnOneBusWaitForEachOtherAndForNoOtherBus) {
    const test::Machine machine;
    const auto chip = machine.put("dev/gpiochip0");
    std::filesystem::create_symlink(machine.put("dev/spidev1.1"), machine.roots.dev / "panel0");
    Turn first(chip, machine.put("dev/spidev1.0"));
    Turn second(chip, machine.roots.dev / "panel0");
    Turn elsewhere(chip, machine.put("dev/spidev10.0"));
    VirtualClock clock;
    const auto error = [&](Turn& turn) {
        return error_of([&] { turn.take(clock, [&](Duration time) { clock.sleep(time); }); });
    };

    EXPECT_EQ(error(first), "no error");
    EXPECT_EQ(error(elsewhere), "no error");
    EXPECT_THAT(error(second), HasSubstr("another panel's program has kept the bus"));
    EXPECT_GE(clock.wall(), 30s);
    first.leave();
    EXPECT_EQ(error(second), "no error");
}

std::string cells(std::initializer_list<std::uint32_t> values) {
    std::string bytes;
    for (const std::uint32_t value : values) {
        for (const int shift : {24, 16, 8, 0}) {
            bytes += static_cast<char>(value >> shift);
        }
    }
    return bytes;
}

class DeviceTree : public testing::Test {
protected:
    DeviceTree() {
        machine.put("sys/bus/gpio/devices/gpiochip0/of_node/phandle", cells({5}));
        machine.put("sys/bus/gpio/devices/gpiochip4/of_node/phandle", cells({0x180}));
        machine.put("sys/bus/spi/devices/spi0.0/of_node/phandle", cells({8}));
        machine.put("sys/bus/spi/devices/spi10.1/of_node/phandle", cells({9}));
        machine.put("node/epd,spi", cells({9}));
        machine.put("node/dc-gpios", cells({0x180, 25, 0}));
        machine.put("node/reset-gpios", cells({0x180, 17, 1}));
        machine.put("node/busy-gpios", cells({5, 24, 0}));
    }

    Wiring wiring() const {
        return wiring_from_tree(machine.folder / "node", machine.roots).value();
    }
    std::string error() const {
        return error_of([this] { wiring(); });
    }

    test::Machine machine;
};

TEST_F(DeviceTree, PhandlesLeadToDeviceNodes) {
    const Wiring found = wiring();
    EXPECT_EQ(found.spi, machine.roots.dev / "spidev10.1");
    EXPECT_EQ(found.dc.at(0).chip, machine.roots.dev / "gpiochip4");
    EXPECT_EQ(found.busy.at(0).chip, machine.roots.dev / "gpiochip0");
    EXPECT_EQ(found.dc.at(0).line + " " + found.reset.at(0).line + " " + found.busy.at(0).line,
              "25 17 24");
    EXPECT_FALSE(found.power || found.chip_select || found.can_read);
}

TEST_F(DeviceTree, OptionalPropertiesAreRead) {
    machine.put("node/power-gpios", cells({5, 18, 0}));
    machine.put("node/epd,reset-pulse-us", cells({10'000}));
    machine.put("sys/bus/spi/devices/spi10.1/of_node/spi-max-frequency", cells({3'000'000}));
    machine.put("sys/bus/spi/devices/spi10.1/of_node/spi-3wire");
    const Wiring found = wiring();
    EXPECT_EQ(found.power.value().line, "18");
    EXPECT_EQ(found.reset_pulse, 10ms);
    EXPECT_EQ(found.spi_hz, 3'000'000U);
    EXPECT_TRUE(found.can_read);
}

TEST_F(DeviceTree, SeveralChipSelectsAreReadInTheirOrder) {
    machine.put("node/select-gpios", cells({5, 26, 1, 0x180, 16, 1}));
    const auto selects = wiring().chip_selects;
    ASSERT_EQ(selects.size(), 2U);
    EXPECT_EQ(selects[0].line + " " + selects[1].line, "26 16");
    EXPECT_EQ(selects[1].chip, machine.roots.dev / "gpiochip4");
    machine.put("node/select-gpios", cells({0, 0, 0, 5, 16, 1}));
    EXPECT_THAT(error(), HasSubstr("select-gpios"));
}

TEST_F(DeviceTree, ANullPhandleIsNoPowerLine) {
    machine.put("node/power-gpios", cells({0, 18, 0}));
    EXPECT_FALSE(wiring().power);
}

TEST_F(DeviceTree, ANodeWithoutWiringHasNone) {
    EXPECT_FALSE(wiring_from_tree(machine.put("bare/compatible").parent_path(), machine.roots));
}

TEST_F(DeviceTree, ThreeCellsAreABankAndAPinOnlyOnAllwinner) {
    machine.put("node/busy-gpios", cells({5, 2, 7, 0}));
    EXPECT_THAT(error(), HasSubstr("busy-gpios is not a chip, an offset and flags"));
    machine.put("sys/bus/gpio/devices/gpiochip0/of_node/compatible", "allwinner,sun8i-h3-pinctrl");
    EXPECT_EQ(wiring().busy.at(0).line, "71");
}

TEST_F(DeviceTree, WhatIsMissingIsNamed) {
    machine.put("node/busy-gpios", cells({77, 24, 0}));
    EXPECT_THAT(error(), AllOf(HasSubstr("no GPIO chip"), HasSubstr("busy-gpios")));
    std::filesystem::remove(machine.folder / "node/reset-gpios");
    EXPECT_THAT(error(), AllOf(HasSubstr("lacks"), HasSubstr("reset-gpios")));
    machine.put("node/epd,spi", cells({77}));
    EXPECT_THAT(error(), HasSubstr("no SPI device"));
}

TEST(Eeprom, ARecordIsLittleEndian) {
    Bytes bytes{0x58, 0x02, 0xc0, 0x01, 5, 12, 14};
    EXPECT_FALSE(parse_inky_record(bytes));
    bytes.resize(29);
    EXPECT_EQ(parse_inky_record(bytes).value().size, (Size{600, 448}));
    EXPECT_EQ(parse_inky_record(bytes).value().variant, 14);
}

TEST(Eeprom, BlankBytesAndTextAreNoRecord) {
    for (const std::uint8_t fill : {0x00, 0xff, 0x32}) {
        EXPECT_FALSE(parse_inky_record(Bytes(29, fill))) << int{fill};
    }
}

TEST(Eeprom, AMissingBusSaysHowToEnableIt) {
    const test::Machine machine;
    EXPECT_THAT(error_of([&] { read_inky_eeprom(machine.roots.dev / "i2c-1"); }),
                AllOf(HasSubstr("no I2C bus"), HasSubstr("enable I2C")));
}

}  // namespace
}  // namespace epd
