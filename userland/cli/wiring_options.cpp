// SPDX-License-Identifier: MIT
#include "cli/wiring_options.hpp"

namespace epd {

void add_wiring_options(Command command, WiringChoice& choice) {
    command.group("Wiring");
    command
        .text("--board", choice.board,
              "waveshare, waveshare-12in48, inky, adafruit-bonnet, despi-c02, or a file")
        .named("NAME");
    command.text("--spi", choice.spi, "The spidev node").named("DEVICE");
    command.number("--speed", choice.spi_hz, 1000, 100'000'000, "The SPI clock").named("HZ");
    command.text("--gpiochip", choice.gpiochip, "The GPIO chip's label or path").named("CHIP");
    command.text("--dc", choice.dc, "The D/C line's offset or name").named("LINE");
    command.text("--reset", choice.reset, "The RESET line").named("LINE");
    command.text("--busy", choice.busy, "The BUSY line").named("LINE");
    command.text("--power", choice.power, "The power line, or none").named("LINE");
    command
        .text("--chip-select", choice.chip_select,
              "A line, if the SPI bus has none; or A,B for two chips")
        .named("LINE");
    command.text("--eeprom", choice.eeprom, "The I2C bus of an Inky's EEPROM; none to overrule it")
        .named("DEVICE");
}

void add_vcom_option(Command command, std::string& vcom) {
    command.text("--vcom", vcom, "For an IT8951: as printed on the panel's cable").named("VOLTS");
}

}  // namespace epd
