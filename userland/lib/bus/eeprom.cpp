// SPDX-License-Identifier: MIT
#include "bus/eeprom.hpp"

#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <sys/ioctl.h>

#include <algorithm>
#include <array>

#include "base/error.hpp"
#include "base/file.hpp"
#include "bus/roots.hpp"

namespace epd {
namespace {

constexpr std::uint16_t address = 0x50;
constexpr std::uint8_t record_size = 29;
constexpr std::size_t width_at = 0;
constexpr std::size_t height_at = 2;
constexpr std::size_t variant_at = 6;
constexpr int max_side = 4096;

using Record = std::array<std::uint8_t, record_size>;

/// The chip takes a two-byte offset. A chip that takes one would store the second byte at a stop
/// condition, so there is none before the read.
bool read_plain(const Fd& bus, Record& record) {
    std::array<std::uint8_t, 2> offset{};
    std::array messages{i2c_msg{address, 0, offset.size(), offset.data()},
                        i2c_msg{address, I2C_M_RD, record_size, record.data()}};
    i2c_rdwr_ioctl_data request{messages.data(), messages.size()};
    return ::ioctl(bus.get(), I2C_RDWR, &request) >= 0;
}

bool smbus_block(const Fd& bus, std::uint8_t direction, std::span<std::uint8_t> bytes) {
    i2c_smbus_data data{};
    data.block[0] = bytes.size();
    std::copy(bytes.begin(), bytes.end(), &data.block[1]);
    i2c_smbus_ioctl_data request{direction, 0, I2C_SMBUS_I2C_BLOCK_DATA, &data};
    if (::ioctl(bus.get(), I2C_SMBUS, &request) < 0) {
        return false;
    }
    std::copy_n(&data.block[1], bytes.size(), bytes.begin());
    return true;
}

/// SMBus can send the second byte of the offset only as a write, as Pimoroni's library does. That
/// would change a chip of the other kind, so it is left out where the record reads well without.
bool read_smbus(const Fd& bus, Record& record) {
    if (::ioctl(bus.get(), I2C_SLAVE, address) < 0 || !smbus_block(bus, I2C_SMBUS_READ, record)) {
        return false;
    }
    std::array<std::uint8_t, 1> low_offset{};
    return parse_inky_record(record) || (smbus_block(bus, I2C_SMBUS_WRITE, low_offset) &&
                                         smbus_block(bus, I2C_SMBUS_READ, record));
}

}  // namespace

std::optional<InkyRecord> parse_inky_record(ByteSpan bytes) {
    if (bytes.size() < record_size) {
        return std::nullopt;
    }
    const auto word = [&](std::size_t at) { return bytes[at] | bytes[at + 1] << 8; };
    const InkyRecord record{{word(width_at), word(height_at)}, bytes[variant_at]};
    const auto [least, most] = std::minmax(record.size.width, record.size.height);
    if (least == 0 || most > max_side || record.variant == 0 || record.variant == 0xff) {
        return std::nullopt;
    }
    return record;
}

InkyRecord read_inky_eeprom(const std::filesystem::path& bus) {
    if (!is_present(bus)) {
        fail(
            "there is no I2C bus {}, so the board cannot name its panel; enable I2C (on a "
            "Raspberry Pi, sudo raspi-config nonint do_i2c 0)",
            bus.string());
    }
    const Fd fd = open_device(bus, O_RDWR | O_NOCTTY);
    unsigned long functions = 0;
    if (::ioctl(fd.get(), I2C_FUNCS, &functions) < 0) {
        fail_errno("{} is not an I2C bus", bus.string());
    }
    Record bytes{};
    if (!((functions & I2C_FUNC_I2C) != 0 ? read_plain(fd, bytes) : read_smbus(fd, bytes))) {
        const int cause = errno;
        fail(
            "no reply from the board's EEPROM at {:#x} on {} ({}); check that the board is seated "
            "on the header",
            address, bus.string(), std::strerror(cause));
    }
    const auto record = parse_inky_record(bytes);
    if (!record) {
        fail("the board's EEPROM on {} is blank or damaged", bus.string());
    }
    return *record;
}

}  // namespace epd
