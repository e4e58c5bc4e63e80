// SPDX-License-Identifier: MIT
#include "emulator/ultrachip/ultrachip.hpp"

#include <cmath>
#include <utility>

#include "emulator/ultrachip/codes.hpp"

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
constexpr std::size_t header_size = 8;

int plane_of(std::uint8_t code) {
    return code == SecondPlane || code == SecondPlanePart ? 1 : 0;
}

/// x, y, width and height, in two bytes each.
Rect part_in(ByteSpan header) {
    const auto value = [header](std::size_t n) { return header[2 * n] << 8 | header[2 * n + 1]; };
    return {value(0) / bank * bank, value(1), value(2) / bank * bank, value(3)};
}

}  // namespace

UltraChip::UltraChip(Bench& bench)
    : Chip(bench),
      pixels_per_byte_(
          bench.facts.protocol == Protocol::UltraChipColour ? 8 / bench.facts.pixel_bits : 8) {}

void UltraChip::keep(Archive& archive) {
    Chip::keep(archive);
    archive.flag(in_window_);
    archive.flag(received_[0]);
    archive.flag(received_[1]);
}

void UltraChip::restore_defaults() {
    reset_registers();
    set_voltage(false);
    in_window_ = false;
    part_.reset();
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
        // The four-ink chips count in fours, and some give x one byte.
        const bool in_fours = pixels_per_byte_ == 4;
        const int x_bytes =
            in_fours ? static_cast<int>(registers().size(Resolution)) - 2 : facts().x_bytes;
        const int unit = in_fours ? 4 : bank;
        const int fold = facts().folds_rows ? 2 : 1;
        return {number(Resolution, 0, x_bytes) / unit * unit / fold,
                number(Resolution, x_bytes, facts().y_bytes) * fold};
    }
    return facts().presets.empty() ? glass_size() : facts().presets[panel_setting() >> 6];
}

Rect UltraChip::window() const {
    const std::uint8_t code = facts().window_command;
    const int x_bytes = facts().x_bytes;
    const int unit = facts().window_bank;
    const int x = number(code, 0, x_bytes) / unit * unit;
    const int x_end = (number(code, x_bytes, x_bytes) / unit + 1) * unit;
    const int y_bytes = facts().y_bytes;
    const int y = number(code, 2 * x_bytes, y_bytes);
    const int y_end =
        number(code, 2 * x_bytes + y_bytes, y_bytes) + (facts().window_ends_past_last_row ? 0 : 1);
    return {x, y, x_end - x, y_end - y};
}

Rect UltraChip::active_area() const {
    Rect all = whole(resolution());
    if (facts().window_by_origin) {
        all.x = number(Origin, 0, 2) / bank * bank;
        all.y = number(Origin, 2, 2);
    }
    all = intersect(all, whole(facts().ram));
    return part_ ? intersect(*part_, all) : in_window_ ? intersect(window(), all) : all;
}

int UltraChip::first_source() const {
    return bench().model.first_source - (pixels_per_byte_ == 4 ? number(FirstSource, 0, 2) : 0);
}

Rect UltraChip::active_bytes() const {
    const Rect area = active_area();
    return {area.x / pixels_per_byte_, area.y, area.width / pixels_per_byte_, area.height};
}

Axis UltraChip::columns() const {
    const Rect area = active_area();
    const int first = first_source();
    const bool forward = (panel_setting() & ShiftRight) != 0;
    const Axis axis = visible(glass_size().width, forward ? first : resolution().width - 1 - first,
                              forward ? 1 : -1, area.x, right(area));
    return bench().model.right_to_left ? turned(axis, glass_size().width) : axis;
}

Axis UltraChip::rows() const {
    const Rect area = active_area();
    const bool forward = (panel_setting() & ScanUp) != 0;
    const Axis axis = visible(glass_size().height, forward ? 0 : resolution().height - 1,
                              forward ? 1 : -1, area.y, bottom(area));
    return bench().model.bottom_up ? turned(axis, glass_size().height) : axis;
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
    case FirstPlanePart:
    case SecondPlanePart:
        ram_bytes_ = 0;
        only_padding_ = true;
        header_.clear();
        half_byte_.reset();
        break;
    case RefreshPart:
        refresh_part();
        break;
    case AutoSequence:
        run_auto_sequence();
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
    case LoadWaveform:
        // GxEPD2 allows it 2 ms.
        if (pixels_per_byte_ == 4) {
            begin({.name = "loading a waveform", .tolerant = true}, 1ms);
        }
        break;
    case Resolution:
        check_resolution();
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

bool UltraChip::flash_is_open() const {
    return facts().has_flash && registers().byte(FlashAccess, 0) != 0;
}

bool UltraChip::passes_on(std::uint8_t code) {
    if (!flash_is_open() || code == FlashAccess) {
        return false;
    }
    // GxEPD2 opens it for this alone.
    constexpr std::uint8_t wake_flash = 0xab;
    if (code != wake_flash) {
        conclude();
    }
    return true;
}

void UltraChip::conclude() {
    if (flash_is_open()) {
        log().harm("command 65 opens the waveform flash, which can ruin the panel for good");
    }
}

void UltraChip::refresh_part() {
    // Its short form is a setting.
    if (registers().size(RefreshPart) < header_size) {
        return;
    }
    constexpr int most_rows = 256;
    part_ = part_in(registers().all().at(RefreshPart));
    if (part_->height > most_rows) {
        log().violation("command 16 refreshes {} rows; the chip fails with more than {}",
                        part_->height, most_rows);
    }
    start_refresh();
    part_.reset();
    registers().cut(RefreshPart, 1);
}

void UltraChip::run_auto_sequence() {
    if (registers().byte(AutoSequence, 0) != sleep_check_code) {
        log().violation("command 17 is modelled only with its check code A5");
        return;
    }
    set_voltage(true);
    start_refresh();
    set_voltage(false);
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
    if (facts().stays_busy_when_off || (quirks().busy_after_power_off && facts().pixel_bits == 4)) {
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
    if (!facts().window_by_origin &&
        (first_source() < 0 || size.width < first_source() + glass_size().width ||
         size.height < glass_size().height)) {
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

ByteSpan UltraChip::take_header(std::uint8_t code, ByteSpan bytes) {
    if ((code != FirstPlanePart && code != SecondPlanePart) || part_) {
        return bytes;
    }
    const std::size_t count = std::min(header_size - header_.size(), bytes.size());
    header_.insert(header_.end(), bytes.begin(), bytes.begin() + count);
    if (header_.size() == header_size) {
        part_ = part_in(header_);
        if (active_area() != *part_) {
            log().violation("the window of command {:02X} is empty or outside RAM", code);
        }
    }
    return bytes.subspan(count);
}

Bytes UltraChip::narrowed(ByteSpan bytes) {
    Bytes narrow;
    for (const std::uint8_t byte : bytes) {
        // The two grays between are not modelled, and go to the nearer end.
        const int four = (byte >> 4 & 8) | (byte >> 3 & 4) | (byte >> 2 & 2) | (byte >> 1 & 1);
        if (half_byte_) {
            narrow.push_back(*std::exchange(half_byte_, std::nullopt) << 4 | four);
        } else {
            half_byte_ = four;
        }
    }
    return narrow;
}

void UltraChip::write_ram(std::uint8_t code, ByteSpan bytes) {
    Ram& ram = planes()[plane_of(code)];
    const bool wide = code == FirstPlane && pixels_per_byte_ == 8 && facts().pixel_bits == 2;
    const Bytes narrow = wide ? narrowed(bytes) : Bytes();
    bytes = wide ? narrow : take_header(code, bytes);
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

void UltraChip::end_ram_write(const Command& command, std::size_t) {
    const Rect area = active_bytes();
    const bool whole = !std::exchange(part_, std::nullopt);
    const std::size_t count = ram_bytes_;
    const auto room = static_cast<std::size_t>(area.width) * area.height;
    // The SSD2677 must be told of more gates than its glass has, and then takes the glass's rows.
    const bool fills_glass = pixels_per_byte_ == 4 &&
                             count == static_cast<std::size_t>(area.width) * glass_size().height;
    received_[plane_of(command.code)] = whole && (count >= room || fills_glass);
    if (count > room) {
        complain_of_surplus(command, count, room, only_padding_);
    } else if (count == 0 && pixels_per_byte_ == 8 && facts().pixel_bits == 2) {
        // As GxEPD2's driver for the IL0376F does.
        log().warning("command {:02X} ({}) has no data", command.code, command.name);
    } else if (count == 1 && room > 1 && pixels_per_byte_ == 4) {
        // Waveshare's 5.79" G driver ends with this, which is the sleep of another family.
        log().warning("command {:02X} ({}) has only one byte", command.code, command.name);
    } else if (count < room && !fills_glass) {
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
