// SPDX-License-Identifier: MIT
#pragma once

#include <cstdint>

namespace epd::emulator {

enum Code : std::uint8_t {
    PanelSetting = 0x00,
    PowerOff = 0x02,
    PowerOn = 0x04,
    DeepSleep = 0x07,
    FirstPlane = 0x10,
    DataStop = 0x11,
    StartRefresh = 0x12,
    SecondPlane = 0x13,
    FirstPlanePart = 0x14,
    SecondPlanePart = 0x15,
    RefreshPart = 0x16,
    AutoSequence = 0x17,
    ReadTemperature = 0x40,
    DataInterval = 0x50,
    ReadLowPower = 0x51,
    Resolution = 0x61,
    Origin = 0x62,
    FlashAccess = 0x65,
    FirstSource = 0x65,
    Status = 0x71,
    SwitchedWindow = 0x83,
    Window = 0x90,
    EnterWindow = 0x91,
    LeaveWindow = 0x92,
    LoadWaveform = 0xa5,
    Cascade = 0xe0,
    ForcedTemperature = 0xe5,
    ColourForcedTemperature = 0xe6,
};

/// The bits of PanelSetting's first byte.
enum Setting : std::uint8_t {
    NoReset = 0x01,
    Booster = 0x02,
    ShiftRight = 0x04,
    ScanUp = 0x08,
    BlackWhiteMode = 0x10,
    RegisterWaveform = 0x20,
};

}  // namespace epd::emulator
