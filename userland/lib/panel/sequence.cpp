// SPDX-License-Identifier: MIT
#include "panel/sequence.hpp"

#include <array>
#include <charconv>

#include "base/error.hpp"
#include "base/items.hpp"
#include "base/text.hpp"
#include "waveform/fields.hpp"
#include "waveform/voltages.hpp"

namespace epd {
namespace {

constexpr std::size_t most_steps = 64;
constexpr int longest_delay_ms = 1000;

namespace ssd16xx {

constexpr std::uint8_t gate_voltage = 0x03;
constexpr std::uint8_t source_voltages = 0x04;
constexpr std::uint8_t activate = 0x20;
constexpr std::uint8_t stages = 0x22;
constexpr std::uint8_t vcom = 0x2C;
constexpr std::uint8_t drive_stage = 0x04;

void check_voltages(const Step& step) {
    if (step.command == gate_voltage) {
        require_defined(Supply::Gate, step.data[0]);
    } else if (step.command == source_voltages) {
        require_defined(Supply::Vsh1, step.data[0]);
        require_defined(Supply::Vsh2, step.data[1]);
        require_defined(Supply::Vsl, step.data[2]);
    } else if (step.command == vcom) {
        require_defined(Supply::Vcom, step.data[0]);
    }
}

void check(const Step& step, const Sequence& before, const Chip& chip) {
    if (chip.known_voltages) {
        check_voltages(step);
    }
    if (step.command == activate) {
        const Bytes* chosen = last_write(before, stages);
        if (chosen == nullptr || (chosen->front() & drive_stage) != 0) {
            fail(
                "this 20 would refresh the glass, which the driver does; put a 22 without bit 04 "
                "before it, or leave it out");
        }
    }
}

}  // namespace ssd16xx

namespace uc81xx {

constexpr std::uint8_t voltages = 0x01;
constexpr std::size_t first_source_voltage = 2;

void check(const Step& step, const Chip& chip) {
    if (step.command != voltages) {
        return;
    }
    for (std::size_t i = first_source_voltage; i < step.data.size(); ++i) {
        if (step.data[i] > chip.highest_source_code) {
            fail("the source voltage code {:02X} is past the {}'s highest, {:02X}", step.data[i],
                 chip.name, chip.highest_source_code);
        }
    }
}

}  // namespace uc81xx

namespace colour_chip {

constexpr std::uint8_t flash_access = 0x65;

void check(const Step& step) {
    if (step.command == flash_access && step.data.front() != 0) {
        fail(
            "65 {:02X} would pass the commands after it to the flash that holds the waveform, "
            "which they could erase; only 65 00 is allowed",
            step.data.front());
    }
}

}  // namespace colour_chip

bool programs_otp(std::uint8_t command, const Chip& chip) {
    if (chip.family == Family::Ssd16xx) {
        return is_among(command, solomon_otp_commands) || (chip.forerunner && command == 0x37);
    }
    // Sample code for four-ink chips burns OTP with 90 and 91, and prepares that with A2. Spectra's
    // and Fitipower's other chips have much the same commands.
    const bool has_windows = chip.family == Family::Uc81xx && chip.windows != Windows::None;
    return is_among(command, Bytes{0xA0, 0xA1}) ||
           (!has_windows && is_among(command, Bytes{0x90, 0x91, 0xA2}));
}

void check_step(const Step& step, const Sequence& before, const Chip& chip) {
    if (programs_otp(step.command, chip)) {
        fail(
            "command {:02X} programs the OTP memory of the {}, which cannot be undone; check "
            "`controller`",
            step.command, chip.name);
    }
    const Register* known = chip.find(step.command);
    if (known == nullptr) {
        std::vector<std::string> allowed;
        for (int command = 0; command <= 0xFF; ++command) {
            if (chip.find(command) != nullptr) {
                allowed.push_back(formatted("{:02X}", command));
            }
        }
        fail(
            "command {:02X} is unknown, or one that the driver sends itself; for the {} a file "
            "may send {}",
            step.command, chip.name, join(allowed));
    }
    if (step.data.size() < known->least || step.data.size() > known->most) {
        fail("command {:02X} takes {}{} data bytes, not {}", step.command, known->least,
             known->least == known->most ? "" : formatted(" to {}", known->most), step.data.size());
    }
    if (chip.family == Family::Ssd16xx) {
        ssd16xx::check(step, before, chip);
    } else if (chip.family == Family::Uc81xx) {
        uc81xx::check(step, chip);
    } else {
        colour_chip::check(step);
    }
}

Duration read_delay(const TomlValue& value, std::string_view text) {
    int count = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), count);
    if (error != std::errc{} || trim(text.substr(end - text.data())) != "ms" || count < 0 ||
        count > longest_delay_ms) {
        value.fail(formatted("a delay reads \"delay 5 ms\", up to {} ms", longest_delay_ms));
    }
    return std::chrono::milliseconds(count);
}

/// The "0, 2" of "chip 0, 2: 04".
ChipSet read_addressees(const TomlValue& value, std::string_view text, const Split& split) {
    if (split.addressing != Addressing::Selects && split.addressing != Addressing::Register) {
        value.fail("on this panel a step cannot be meant for only some chips");
    }
    ChipSet chips = 0;
    for (const char letter : text) {
        if (letter >= '0' && letter - '0' < std::ssize(split.sectors)) {
            chips |= only_chip(letter - '0');
        } else if (letter != ' ' && letter != ',') {
            chips = 0;
            break;
        }
    }
    if (chips == 0) {
        value.fail(
            formatted("a step for some chips reads \"chip 0: 01 07\", with chips from 0 to {}",
                      split.sectors.size() - 1));
    }
    return chips;
}

}  // namespace

Sequence read_sequence(const TomlValue& value, const Chip& chip, const Split& split) {
    constexpr std::string_view delay = "delay";
    const std::vector<TomlValue> items = value.list();
    if (items.size() > most_steps) {
        value.fail(formatted("{} has more than {} steps", value.key(), most_steps));
    }
    Sequence sequence;
    for (const TomlValue& item : items) {
        const std::string text = lower(item.text());
        if (text.starts_with(delay)) {
            if (sequence.empty()) {
                item.fail("a delay must follow a command");
            }
            sequence.back().delay += read_delay(item, trim(text.substr(delay.size())));
            continue;
        }
        const std::size_t colon = text.starts_with("chip") ? text.find(':') : std::string::npos;
        const Bytes bytes = read_bytes(item, text.substr(colon + 1));
        Step step{bytes.front(), {bytes.begin() + 1, bytes.end()}};
        if (colon != std::string::npos) {
            const std::size_t start = text.starts_with("chips") ? 5 : 4;
            step.chips = read_addressees(item, text.substr(start, colon - start), split);
        }
        try {
            check_step(step, sequence, chip);
        } catch (const Error& error) {
            item.fail(error.what());
        }
        sequence.push_back(std::move(step));
    }
    return sequence;
}

}  // namespace epd
