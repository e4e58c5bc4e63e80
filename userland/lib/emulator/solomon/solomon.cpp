// SPDX-License-Identifier: MIT
// Solomon's chips, from the SSD1608 to the SSD1685.
#include <cmath>

#include "emulator/chip.hpp"
#include "emulator/solomon/tables.hpp"

namespace epd::emulator {
// The other families have commands of the same names.
namespace ssd16xx {
namespace {

enum Code : std::uint8_t {
    DriverOutput = 0x01,
    DeepSleep = 0x10,
    EntryMode = 0x11,
    SoftReset = 0x12,
    WriteTemperature = 0x1a,
    ReadTemperature = 0x1b,
    Activate = 0x20,
    RamOptions = 0x21,
    UpdateSteps = 0x22,
    WriteBlackWhite = 0x24,
    WriteRed = 0x26,
    ReadRam = 0x27,
    Status = 0x2f,
    LoadFromOtp = 0x31,
    WriteWaveform = 0x32,
    RamToRead = 0x41,
    WindowX = 0x44,
    WindowY = 0x45,
    FillRed = 0x46,
    FillBlackWhite = 0x47,
    CounterX = 0x4e,
    CounterY = 0x4f,
};

enum Step : std::uint8_t {
    AnalogOn = 0x40,
    SenseTemperature = 0x20,
    LoadWaveform = 0x10,
    SecondMode = 0x08,
    DriveGlass = 0x04,
    AnalogOff = 0x02,
};

enum Entry : std::uint8_t { XCountsUp = 0x01, YCountsUp = 0x02, YFirst = 0x04 };
enum RamOption : std::uint8_t { ReadAsZero = 0x04, Invert = 0x08, NarrowSources = 0x80 };
enum Plane : std::uint8_t { RedRam, BlackWhiteRam };

constexpr std::uint8_t reverse_gates = 0x01;
constexpr std::uint8_t sleep_keeping_ram = 0x01;
/// The default is FF, but the makers' reference code relies on it being the full refresh.
constexpr std::uint8_t default_steps = 0xff & ~SecondMode;

/// Temperatures are in sixteenths of a degree.
constexpr int no_temperature = 0x7ff;
/// Makers keep their fast waveform under a temperature that no panel meets: 90 to 110 C.
constexpr int first_fast_temperature = 80 * 16;

constexpr Duration soft_reset_time = 2ms;
constexpr Duration load_time = 5ms;

/// One axis of the RAM window, both ends included.
struct Span {
    int start = 0;
    int end = 0;

    int size() const { return std::abs(end - start) + 1; }
};

struct Counter {
    int x = 0;
    int y = 0;
};

/// Says whether the position wrapped, which it does only from exactly the end.
bool advance(int& position, Span span, bool up, int mask) {
    const bool wraps = position == span.end;
    position = wraps ? span.start : (position + (up ? 1 : -1)) & mask;
    return wraps;
}

std::uint8_t mirrored(std::uint8_t byte) {
    std::uint8_t result = 0;
    for (int bit = 0; bit < 8; ++bit) {
        result = (result << 1) | ((byte >> bit) & 1);
    }
    return result;
}

int after_option(int bit, int option) {
    if ((option & ReadAsZero) != 0) {
        return 0;
    }
    return (option & Invert) != 0 ? bit ^ 1 : bit;
}

class Solomon final : public Chip {
public:
    explicit Solomon(Bench& bench) : Chip(bench) {}

    void keep(Archive& archive) override {
        Chip::keep(archive);
        for (Counter& counter : counters_) {
            archive.number(counter.x, 0, 0xffff);
            archive.number(counter.y, 0, 0xffff);
        }
        archive.number(temperature_, -no_temperature - 1, no_temperature);
        archive.number(loaded_, 0, static_cast<int>(Mode::Gray));
        archive.flag(odd_second_modes_);
    }

private:
    int x_mask() const { return facts().x_in_pixels ? 0x7f : 0x3f; }
    int y_mask() const { return facts().x_in_pixels ? 0x3ff : 0x1ff; }

    /// A byte's column, from the `index`th x of a command.
    int column(Code code, std::size_t index) const {
        return facts().x_in_pixels ? word(code, 2 * index) / 8 : registers().byte(code, index);
    }

    /// One past the RAM acts as the last, as far as field drivers' pictures tell.
    int row(Code code, std::size_t index) const {
        return std::min(word(code, index), facts().ram.height - 1);
    }

    int word(Code code, std::size_t index) const {
        return registers().byte(code, index) | (registers().byte(code, index + 1) << 8);
    }

    /// The default window is the glass's, as the panels' datasheets have it.
    Span window_x() const {
        const int first = bench().model.first_source;
        return registers().has(WindowX) ? Span{column(WindowX, 0), column(WindowX, 1)}
                                        : Span{first / 8, (first + glass_size().width - 1) / 8};
    }
    Span window_y() const {
        return registers().has(WindowY) ? Span{row(WindowY, 0), row(WindowY, 2)}
                                        : Span{0, glass_size().height - 1};
    }
    int gates() const {
        return registers().has(DriverOutput) ? row(DriverOutput, 0) + 1 : glass_size().height;
    }
    std::uint8_t entry_mode() const {
        return registers().byte(EntryMode, 0, XCountsUp | YCountsUp);
    }

    void restore_defaults() override {
        reset_registers();
        set_voltage(false);
        counters_.fill({window_x().start, 0});
        temperature_ = no_temperature;
        loaded_ = Mode::Auto;
        odd_second_modes_ = false;
    }

    bool reset_keeps_registers() const override { return !quirks().reset_loses_registers; }

    void execute(std::uint8_t code) override {
        const Size ram = planes()[0].size();
        const std::uint8_t first = registers().byte(code, 0);
        const int spare_rows = facts().spare_rows;
        switch (code) {
        case DriverOutput:
            check_inside("the gate count", word(DriverOutput, 0) + 1, ram.height + 1, spare_rows);
            break;
        case WindowX:
            check_inside("the x window", std::max(window_x().start, window_x().end), ram.width,
                         facts().banked ? 1 : 0);
            break;
        case WindowY:
            check_inside("the y window", std::max(word(WindowY, 0), word(WindowY, 2)), ram.height,
                         spare_rows);
            break;
        case CounterX:
            counters_[RedRam].x = counters_[BlackWhiteRam].x = column(CounterX, 0);
            break;
        case CounterY:
            counters_[RedRam].y = counters_[BlackWhiteRam].y =
                word(CounterY, 0) < ram.height + spare_rows ? row(CounterY, 0) : word(CounterY, 0);
            break;
        case WriteBlackWhite:
        case WriteRed:
            start_ram_write();
            break;
        case FillRed:
        case FillBlackWhite:
            fill(planes()[code == FillRed ? RedRam : BlackWhiteRam], first);
            break;
        case WriteTemperature:
            temperature_ = static_cast<std::int8_t>(first) * 16;
            break;
        case LoadFromOtp:
            activate(LoadWaveform);
            break;
        case SoftReset:
            soft_reset();
            break;
        case DeepSleep:
            if ((first & 3) != 0) {
                fall_asleep((first & 3) == sleep_keeping_ram && !quirks().sleep_loses_ram);
            }
            break;
        case Activate:
            activate(registers().byte(UpdateSteps, 0, default_steps));
            break;
        default:
            break;
        }
    }

    /// Field drivers get away with going past the end by `spare`.
    void check_inside(std::string_view what, int value, int end, int spare) {
        if (value >= end + spare) {
            log().violation("{} reaches {}, outside RAM, which allows {}", what, value, end - 1);
        } else if (value >= end) {
            log().warning("{} reaches {}, outside RAM, which allows {}", what, value, end - 1);
        }
    }

    void soft_reset() {
        restore_defaults();
        if (quirks().soft_reset_loses_ram) {
            lose_ram();
        }
        begin({.name = "the soft reset"}, soft_reset_time);
    }

    void start_ram_write() {
        ram_bytes_ = 0;
        overwrote_ = false;
        if (glass_size() != facts().ram &&
            !(registers().has(WindowX) && registers().has(WindowY))) {
            log().warning("RAM is written with the default window, which may not be the glass's");
        }
    }

    void step(Counter& counter, std::uint8_t mode, Span xs, Span ys) {
        const bool right = (mode & XCountsUp) != 0;
        const bool down = (mode & YCountsUp) != 0;
        if ((mode & YFirst) != 0) {
            if (advance(counter.y, ys, down, y_mask())) {
                advance(counter.x, xs, right, x_mask());
            }
        } else if (advance(counter.x, xs, right, x_mask())) {
            advance(counter.y, ys, down, y_mask());
        }
    }

    std::size_t window_bytes() const {
        return static_cast<std::size_t>(window_x().size()) * window_y().size();
    }

    void write_ram(std::uint8_t code, ByteSpan bytes) override {
        const Plane plane = code == WriteRed ? RedRam : BlackWhiteRam;
        Ram& ram = planes()[plane];
        Counter& counter = counters_[plane];
        const std::uint8_t mode = entry_mode();
        const Span xs = window_x();
        const Span ys = window_y();
        const std::size_t room = window_bytes();
        bool outside = false;
        for (std::uint8_t byte : bytes) {
            byte = (mode & XCountsUp) != 0 ? byte : mirrored(byte);
            if (ram.holds(counter.x, counter.y)) {
                overwrote_ |= ram_bytes_ >= room && ram.at(counter.x, counter.y) != byte;
                ram.write(counter.x, counter.y, byte);
            } else {
                outside = true;
            }
            ++ram_bytes_;
            step(counter, mode, xs, ys);
        }
        if (outside) {
            log().violation("command {:02X} writes outside RAM; check the window and the counters",
                            code);
        }
    }

    void end_ram_write(const Command& command, std::size_t count) override {
        const bool y_first = (entry_mode() & YFirst) != 0;
        const int line = (y_first ? window_y() : window_x()).size();
        if (count > window_bytes()) {
            complain_of_surplus(command, count, window_bytes(), !overwrote_);
        } else if (count > static_cast<std::size_t>(line) && count % line != 0) {
            log().violation(
                "wrong data length: command {:02X} got {} bytes, which is not whole lines of {}",
                command.code, count, line);
        }
    }

    /// A chequerboard; the largest squares cover the whole RAM.
    void fill(Ram& ram, std::uint8_t pattern) {
        const int height = 8 << ((pattern >> 4) & 7);
        const int width = 1 << (pattern & 7);
        for (int y = 0; y < ram.size().height; ++y) {
            for (int x = 0; x < ram.size().width; ++x) {
                ram.write(x, y, ((pattern >> 7) + x / width + y / height) % 2 == 0 ? 0x00 : 0xff);
            }
        }
        begin({.name = "filling RAM"}, load_time);
    }

    std::uint8_t read_byte(std::uint8_t code, std::size_t index) override {
        constexpr std::uint8_t chip_id = 0x01;
        constexpr std::uint8_t busy_flag = 0x04;
        switch (code) {
        case ReadTemperature:
            return index == 0 ? temperature_ >> 4 : (temperature_ & 0xf) << 4;
        case Status:
            return chip_id | (working() ? busy_flag : 0);
        case ReadRam:
            // The first byte is a dummy.
            return index == 0 ? 0 : read_ram();
        default:
            return 0;
        }
    }

    std::uint8_t read_ram() {
        const Plane plane = (registers().byte(RamToRead, 0) & 1) != 0 ? RedRam : BlackWhiteRam;
        const auto [x, y] = counters_[plane];
        step(counters_[plane], entry_mode(), window_x(), window_y());
        return planes()[plane].holds(x, y) ? planes()[plane].at(x, y) : 0;
    }

    void activate(std::uint8_t steps) {
        const bool was_on = voltage_on();
        const bool on = was_on || (steps & AnalogOn) != 0;
        const bool stays_on = on && (steps & AnalogOff) == 0;
        const Duration switching =
            (on && !was_on ? facts().power_on : 0us) + (on && !stays_on ? facts().power_off : 0us);
        set_voltage(stays_on);
        if ((steps & SenseTemperature) != 0) {
            temperature_ = std::lround(std::clamp(quirks().temperature, -128.0, 127.0) * 16);
        }
        if ((steps & LoadWaveform) != 0) {
            load_waveform((steps & SecondMode) != 0);
        }
        if ((steps & DriveGlass) != 0 && on) {
            refresh((steps & SecondMode) != 0, switching);
            return;
        }
        if ((steps & DriveGlass) != 0) {
            log().violation("refresh without power: update steps {:02X} with the analog stage off",
                            steps);
        }
        if (switching > 0us) {
            begin({.name = "switching the drive voltage", .high_voltage = true}, switching);
        } else {
            begin({.name = "loading a waveform", .tolerant = true}, load_time);
        }
    }

    void load_waveform(bool second_mode) {
        // GxEPD2 loads mode 2 over its table on DKE's glass, and measures the table's time.
        if (second_mode && !bench().model.otp.contains(Mode::Partial) &&
            registers().has(WriteWaveform) && !film().accent) {
            return;
        }
        registers().forget(WriteWaveform);
        if (temperature_ == no_temperature || quirks().no_otp_waveform || facts().banked) {
            loaded_ = Mode::Auto;
        } else if (second_mode) {
            loaded_ = Mode::Partial;
        } else if (bench().model.gray_at == temperature_ / 16) {
            loaded_ = Mode::Gray;
        } else {
            loaded_ = temperature_ >= first_fast_temperature ? Mode::Fast : Mode::Full;
        }
    }

    Drive loaded_drive() {
        const std::optional<Ink> accent = film().accent;
        // Red glass with no partial waveform has its full one in both places.
        const bool lacks = loaded_ == Mode::Partial && !bench().model.otp.contains(Mode::Partial);
        Drive drive = otp_drive(accent && lacks ? Mode::Full : loaded_);
        if (accent && drive.kind != Mode::Partial) {
            drive.responses[WhiteToBlack] = drive.responses[WhiteStays] = becomes(*accent);
        }
        if (drive.kind == Mode::Gray) {
            // From the planes that Waveshare's 3.97" driver sends for each shade.
            std::swap(drive.responses[BlackStays], drive.responses[WhiteStays]);
        }
        return drive;
    }

    void refresh(bool second_mode, Duration switching) {
        if (!registers().has(WriteWaveform) && loaded_ == Mode::Auto) {
            if (!quirks().no_otp_waveform) {
                log().violation("refresh with no waveform: none was written or found in OTP");
            }
            begin_empty_refresh();
            return;
        }
        const std::size_t written = registers().size(WriteWaveform);
        if (written > 0 && written < facts().find(WriteWaveform)->length.least) {
            log().violation("refresh with a waveform of only {} bytes", written);
        }
        Drive drive = written > 0 ? solomon_waveform(facts(), film(), registers()) : loaded_drive();
        drive.length += drive.from_otp ? 0us : switching;
        const bool other_ram =
            !second_mode && odd_second_modes_ && quirks().other_ram_after_partials;
        begin_refresh(drive, scan_glass(drive, other_ram));
        if (second_mode || facts().banked) {
            Ram& shown = planes()[BlackWhiteRam];
            shown.hand_over(planes()[RedRam], whole(shown.size()), quirks().swap_planes);
            odd_second_modes_ = second_mode && !odd_second_modes_;
        }
    }

    Glass::Outcome scan_glass(const Drive& drive, bool other_ram) {
        const std::uint8_t options = registers().byte(RamOptions, 0);
        Responses responses;
        for (int bits = 0; bits < std::ssize(responses); ++bits) {
            const int red = other_ram ? bits & 1 : bits >> 1;
            const int white = other_ram ? bits >> 1 : bits & 1;
            responses[bits] =
                drive.responses[after_option(red, options >> 4) * 2 + after_option(white, options)];
        }
        const std::uint8_t sources = bench().model.starts_narrow ? NarrowSources : 0;
        const bool narrow = (registers().byte(RamOptions, 1, sources) & NarrowSources) != 0;
        const int margin = narrow ? facts().narrow_margin : 0;
        const Axis columns = visible(glass_size().width, bench().model.first_source - margin, 1, 0,
                                     facts().ram.width - 2 * margin);
        const int count = std::min(gates(), facts().ram.height);
        const bool reversed = (registers().byte(DriverOutput, 2) & reverse_gates) != 0;
        const Axis rows =
            visible(glass_size().height, reversed ? count - 1 : 0, reversed ? -1 : 1, 0, count);
        if (Size{columns.count, rows.count} != glass_size()) {
            log().warning("commands 01 and 21 leave part of the glass undriven");
        }
        return scan(columns, bench().model.bottom_up ? turned(rows, glass_size().height) : rows,
                    responses,
                    drive.kind == Mode::Partial ? std::optional<int>(RedRam) : std::nullopt);
    }

    /// Each RAM has its own, indexed by Plane.
    std::array<Counter, 2> counters_;
    int temperature_ = no_temperature;
    /// The OTP waveform that was loaded last, or Auto for none. One in command 32 comes first.
    Mode loaded_ = Mode::Auto;
    bool odd_second_modes_ = false;
    /// Of the RAM write in progress: its length, and whether it came round and changed its start.
    std::size_t ram_bytes_ = 0;
    bool overwrote_ = false;
};

}  // namespace
}  // namespace ssd16xx

std::unique_ptr<Device> make_solomon(Bench& bench) {
    return std::make_unique<ssd16xx::Solomon>(bench);
}

}  // namespace epd::emulator
