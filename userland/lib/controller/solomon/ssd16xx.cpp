// SPDX-License-Identifier: MIT
#include "controller/solomon/ssd16xx.hpp"

#include <array>

namespace epd {
namespace {

enum Command : std::uint8_t {
    DeepSleep = 0x10,
    DataEntryMode = 0x11,
    SoftReset = 0x12,
    SelectSensor = 0x18,
    ReadTemperature = 0x1B,  // Not in the panels' datasheets; from LibDriver's SSD1681 driver.
    Activate = 0x20,
    UpdateStages = 0x22,
    WriteNewRam = 0x24,
    WriteOldRam = 0x26,
    WriteLut = 0x32,
    WindowX = 0x44,
    WindowY = 0x45,
    CounterX = 0x4E,
    CounterY = 0x4F,
};

/// The bits of UpdateStages.
enum Stage : std::uint8_t {
    ClockOn = 0x80,
    AnalogOn = 0x40,
    SenseTemperature = 0x20,
    LoadOtpWaveform = 0x10,
    AnalogOff = 0x02,
    ClockOff = 0x01,
};

constexpr std::uint8_t all_stages = 0xFF;
constexpr int x_counts_up = 0x01;
constexpr int y_counts_up = 0x02;
constexpr std::uint8_t internal_sensor = 0x80;
constexpr std::uint8_t sleep_mode_1 = 0x01;

}  // namespace

Ssd16xx::Ssd16xx(const Panel& panel, Bus& bus, Clock& clock, const Timing& timing)
    : TwoPlaneController(panel, bus, clock, timing, std::nullopt) {}

void Ssd16xx::show(const Frame& frame) {
    TwoPlaneController::show(frame);
    // BUSY is low on an unplugged panel too, so its fall alone does not prove the refresh whole.
    if (ended_early_) {
        power_off();
        forget_registers();
        link().run(SoftReset, {}, {.step = "end of the refresh", .proof = Wait::Proof::Movement});
        link().delay(waits().after_soft_reset);
    }
}

void Ssd16xx::after_reset() {
    // The pulse alone keeps the registers.
    link().run(SoftReset, {}, {.step = "software reset"});
    link().delay(waits().after_soft_reset);
    start_addressing();
}

void Ssd16xx::start_addressing() {
    forget_ram();
    windows_ = {};
    stages_ = all_stages;
    for_each_chip([this] {
        link().send(DataEntryMode, {low_byte((sector().right_to_left ? 0 : x_counts_up) |
                                             (sector().bottom_up ? 0 : y_counts_up))});
    });
}

void Ssd16xx::power_on() {
    choose_stages(ClockOn | AnalogOn);
    activate({.step = "power on", .proof = Wait::Proof::Level, .usual = panel().chip.power_on});
}

void Ssd16xx::send_step(const Step& step) {
    switch (step.command) {
    case UpdateStages:
        choose_stages(step.data.at(0));
        break;
    case Activate:
        require_undisturbed();
        activate({.step = "set-up"});
        break;
    case WriteLut:
        link().run(step.command, step.data, {.step = "waveform load", .proof = Wait::Proof::None});
        break;
    default:
        link().send(step.command, step.data);
    }
}

void Ssd16xx::send_power_off(Wait::Proof proof) {
    choose_stages(panel().chip.power_off_stages);
    activate({.step = "power off", .proof = proof, .usual = panel().chip.power_off});
    link().delay(waits().after_power_off);
}

void Ssd16xx::send_sleep() {
    // BUSY now stays high until the next reset.
    link().send(DeepSleep, {sleep_mode_1});
}

double Ssd16xx::sense_temperature() {
    link().send(SelectSensor, {internal_sensor});
    choose_stages(ClockOn | SenseTemperature | LoadOtpWaveform | ClockOff);
    activate({.step = "temperature reading"});
    std::array<std::uint8_t, 2> value{};
    link().send(ReadTemperature);
    link().read(value);
    // A recipe may count on the default of UpdateStages, and only this restores it.
    after_reset();
    play(panel().init);
    return static_cast<std::int8_t>(value[0]) + (value[1] >> 4) / 16.0;
}

Rect Ssd16xx::reach(std::span<const Rect>) const {
    // The window only steers writes: every refresh covers the whole glass.
    return all_glass();
}

void Ssd16xx::select(std::optional<Rect> window) {
    const Rect area = window.value_or(extent());
    if (std::exchange(windows_.at(chip_index()), area) == area) {
        return;
    }
    const auto send_ends = [this](Command command, Bytes first, const Bytes& last) {
        first.insert(first.end(), last.begin(), last.end());
        link().send(command, first);
    };
    send_ends(WindowX, column_address(area.x), column_address(right(area) - 1));
    send_ends(WindowY, row_address(area.y), row_address(bottom(area) - 1));
}

Bytes Ssd16xx::column_address(int x) const {
    const Rect area = sector().area;
    x = sector().right_to_left ? right(area) - 1 - x : x - area.x + panel().ram_offset;
    return panel().chip.window_x_bytes == 2 ? Bytes{low_byte(x), high_byte(x)}
                                            : Bytes{low_byte(x / 8)};
}

Bytes Ssd16xx::row_address(int y) const {
    const int row = sector().bottom_up ? bottom(sector().area) - 1 - y : y - sector().area.y;
    return {low_byte(row), high_byte(row)};
}

void Ssd16xx::write(Plane plane, ByteSpan bytes) {
    const Rect window = windows_.at(chip_index());
    link().send(CounterX, column_address(window.x));
    link().send(CounterY, row_address(window.y));
    link().send(plane == Plane::Old ? WriteOldRam : WriteNewRam, bytes);
}

void Ssd16xx::refresh(Rect) {
    if (const auto stages = recipe().update) {
        choose_stages(*stages);
    } else {
        set_powered(true);
    }
    ended_early_ = run_refresh(Activate);
    note_stages_run();
}

void Ssd16xx::choose_stages(std::uint8_t stages) {
    link().send(UpdateStages, {stages});
    stages_ = stages;
    // Believed on from here, so that an error in mid-run is followed by a power off.
    set_powered(powered() || (stages & AnalogOn) != 0);
}

void Ssd16xx::activate(const Wait& wait) {
    link().run(Activate, {}, wait);
    note_stages_run();
}

void Ssd16xx::note_stages_run() {
    set_powered(powered() && (stages_ & AnalogOff) == 0);
}

}  // namespace epd
