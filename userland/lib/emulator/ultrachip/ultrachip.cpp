// SPDX-License-Identifier: MIT
#include "emulator/ultrachip/ultrachip.hpp"
#include "emulator/ultrachip/codes.hpp"

#include <cmath>

namespace epd::emulator {
namespace {

enum Flag : std::uint8_t {
    Idle = 0x01,
    PoweredOff = 0x02,
    PoweredOn = 0x04,
    HasData = 0x08,
    InWindow = 0x40
};

constexpr std::uint8_t sleep_check_code = 0xa5;
constexpr int bank = 8;
constexpr std::size_t window_switch_byte = 8;

}  // namespace

UltraChip::UltraChip(Bench& bench, int bits_per_pixel)
    : Chip(bench, bits_per_pixel), pixels_per_byte_(8 / bits_per_pixel) {}

void UltraChip::keep(Archive& archive) {
    Chip::keep(archive);
    archive.flag(in_window_);
    archive.flag(received_[0]);
    archive.flag(received_[1]);
}

void UltraChip::restore_defaults() {
    registers().clear();
    set_voltage(false);
    in_window_ = false;
    received_ = {};
    refreshing_from_data_stop_ = false;
}

std::uint8_t UltraChip::panel_setting() const {
    return registers().byte(PanelSetting, 0, facts().panel_setting);
}

int UltraChip::number(std::uint8_t code, int index, int bytes) const {
    const int first = registers().byte(code, index);
    return bytes == 1 ? first : (first << 8) | registers().byte(code, index + 1);
}

Size UltraChip::resolution() const {
    if (registers().has(Resolution)) {
        const int x_bytes = facts().x_bytes;
        return {number(Resolution, 0, x_bytes) / bank * bank, number(Resolution, x_bytes, 2)};
    }
    return facts().presets.empty() ? glass_size() : facts().presets[panel_setting() >> 6];
}

Rect UltraChip::window() const {
    const std::uint8_t code = facts().window_command;
    const int x_bytes = facts().x_bytes;
    const int unit = facts().window_bank;
    const int x = number(code, 0, x_bytes) / unit * unit;
    const int x_end = (number(code, x_bytes, x_bytes) / unit + 1) * unit;
    const int y = number(code, 2 * x_bytes, 2);
    const int y_end =
        number(code, 2 * x_bytes + 2, 2) + (facts().window_ends_past_last_row ? 0 : 1);
    return {x, y, x_end - x, y_end - y};
}

Rect UltraChip::active_area() const {
    const Rect all = intersect(whole(resolution()), whole(facts().ram));
    return in_window_ ? intersect(window(), all) : all;
}

Rect UltraChip::active_bytes() const {
    const Rect area = active_area();
    return {area.x / pixels_per_byte_, area.y, area.width / pixels_per_byte_, area.height};
}

Axis UltraChip::columns() const {
    const Rect area = active_area();
    const int first = bench().model.first_source;
    const bool forward = (panel_setting() & ShiftRight) != 0;
    return visible(glass_size().width, forward ? first : resolution().width - 1 - first,
                   forward ? 1 : -1, area.x, right(area));
}

Axis UltraChip::rows() const {
    const Rect area = active_area();
    const bool forward = (panel_setting() & ScanUp) != 0;
    return visible(glass_size().height, forward ? 0 : resolution().height - 1, forward ? 1 : -1,
                   area.y, bottom(area));
}

void UltraChip::execute(std::uint8_t code) {
    switch (code) {
    case PanelSetting:
        if ((panel_setting() & NoReset) == 0) {
            restore_defaults();
        }
        break;
    case PowerOn:
        if (!voltage_on()) {
            set_voltage(true);
            begin({.name = "powering on", .tolerant = facts().listens_while_powering_on},
                  facts().power_on);
        }
        break;
    case PowerOff:
        power_off();
        break;
    case DeepSleep:
        if (registers().byte(DeepSleep, 0) == sleep_check_code) {
            fall_asleep(false);
        } else {
            log().violation("deep sleep is ignored without its check code A5");
        }
        break;
    case FirstPlane:
    case SecondPlane:
        ram_bytes_ = 0;
        only_padding_ = true;
        break;
    case DataStop:
        if (has_whole_frame() && voltage_on()) {
            start_refresh();
            refreshing_from_data_stop_ = true;
        }
        break;
    case StartRefresh:
        start_refresh();
        break;
    case Resolution:
        check_resolution();
        break;
    case FlashAccess:
        if (facts().has_flash && registers().byte(FlashAccess, 0) != 0) {
            log().harm("command 65 opens the waveform flash, which can ruin the panel for good");
        }
        break;
    case SwitchedWindow:
        in_window_ = (registers().byte(code, window_switch_byte) & 1) != 0;
        check_window();
        break;
    case Window:
        check_window();
        break;
    case EnterWindow:
    case LeaveWindow:
        in_window_ = code == EnterWindow;
        break;
    default:
        break;
    }
}

bool UltraChip::joins_work(std::uint8_t code) const {
    return code == StartRefresh && refreshing_from_data_stop_;
}

bool UltraChip::has_whole_frame() const {
    return received_[0] && (received_[1] || facts().protocol == Protocol::UltraChipColour);
}

void UltraChip::check_resolution() {
    const Size size = resolution();
    if (size.width > facts().ram.width || size.height > facts().ram.height) {
        log().violation("the resolution {}x{} is outside RAM, which is {}x{}", size.width,
                        size.height, facts().ram.width, facts().ram.height);
    }
}

void UltraChip::check_window() {
    const Rect area = window();
    if (is_empty(area)) {
        log().violation("the window ends before it starts");
    } else if (!contains(whole(facts().ram), area)) {
        log().violation("the window {},{} {}x{} is outside RAM, which is {}x{}", area.x, area.y,
                        area.width, area.height, facts().ram.width, facts().ram.height);
    } else if (facts().window_must_span && (area.width == bank || area.height == 1)) {
        log().warning("a window is smaller than the datasheet's least, 16x2");
    }
}

void UltraChip::power_off() {
    refreshing_from_data_stop_ = false;
    if (!voltage_on()) {
        return;
    }
    set_voltage(false);
    begin({.name = "powering off", .tolerant = true, .high_voltage = true}, facts().power_off);
    if (quirks().busy_after_power_off && facts().protocol == Protocol::UltraChipColour) {
        hold_busy(Hold::UntilCommand);
    }
}

void UltraChip::start_refresh() {
    refreshing_from_data_stop_ = false;
    if (!voltage_on() || (panel_setting() & Booster) == 0) {
        log().violation("refresh without power: {}", voltage_on() ? "command 00 has the booster off"
                                                                  : "command 04 must come first");
        return;
    }
    const Size size = resolution();
    if (size.width < bench().model.first_source + glass_size().width ||
        size.height < glass_size().height) {
        log().violation("the resolution {}x{} leaves part of the glass undriven", size.width,
                        size.height);
    }
    if (in_window_ && active_area() != window()) {
        log().violation("the window is outside the RAM of the resolution {}x{}", size.width,
                        size.height);
    }
    received_ = {};
    refresh();
}

void UltraChip::write_ram(std::uint8_t code, ByteSpan bytes) {
    Ram& ram = planes()[code == SecondPlane ? 1 : 0];
    const Rect area = active_bytes();
    const auto room = static_cast<std::size_t>(area.width) * area.height;
    while (!bytes.empty() && ram_bytes_ < room) {
        const int x = static_cast<int>(ram_bytes_ % area.width);
        const int y = static_cast<int>(ram_bytes_ / area.width);
        const std::size_t count = std::min<std::size_t>(bytes.size(), area.width - x);
        ram.write(area.x + x, area.y + y, bytes.first(count));
        ram_bytes_ += count;
        bytes = bytes.subspan(count);
    }
    for (const std::uint8_t surplus : bytes) {
        padding_ = ram_bytes_++ == room ? surplus : padding_;
        only_padding_ &= surplus == padding_;
    }
}

void UltraChip::end_ram_write(const Command& command, std::size_t count) {
    const Rect area = active_bytes();
    const auto room = static_cast<std::size_t>(area.width) * area.height;
    received_[command.code == SecondPlane ? 1 : 0] = count >= room;
    if (count > room) {
        complain_of_surplus(command, count, room, only_padding_);
    } else if (count < room) {
        log().violation("wrong data length: command {:02X} ({}) takes {} bytes and got {}",
                        command.code, command.name, room, count);
    }
}

std::uint8_t UltraChip::read_byte(std::uint8_t code, std::size_t index) {
    switch (code) {
    case ReadTemperature:
        return index == 0 ? std::lround(std::clamp(quirks().temperature, -128.0, 127.0)) : 0;
    case Status:
        return (working() ? 0 : Idle) | (voltage_on() ? PoweredOn : PoweredOff) |
               (has_whole_frame() ? HasData : 0) | (in_window_ ? InWindow : 0);
    case DataStop:
        return refreshing_from_data_stop_ || has_whole_frame() ? 0x80 : 0;
    case ReadLowPower:
        return 1;
    default:
        return 0;
    }
}

}  // namespace epd::emulator
