// SPDX-License-Identifier: MIT
#include "emulator/chip.hpp"

#include <utility>

#include "base/mode.hpp"
#include "base/ranges.hpp"

namespace epd::emulator {
namespace {

constexpr Duration reset_time = 1500us;
/// Measured on an SSD1681 whose temperature register was at its default.
constexpr Duration empty_refresh_time = 92ms;
/// For an OTP waveform whose length the model does not give.
constexpr Duration usual_partial_time = 500ms;
constexpr Duration usual_full_time = 4s;

std::string describe(const Command& command) {
    return formatted("command {:02X} ({})", command.code, command.name);
}

std::string describe(Length length) {
    return length.least == length.most ? std::to_string(length.most)
                                       : formatted("{} to {}", length.least, length.most);
}

Ram ram_for(Size pixels, int bits_per_pixel) {
    return Ram({pixels.width * bits_per_pixel / 8, pixels.height});
}

}  // namespace

Chip::Chip(Bench& bench)
    : bench_(bench),
      // A colour chip has one plane.
      planes_{
          ram_for(bench.facts.ram,
                  bench.facts.protocol == Protocol::UltraChipColour ? bench.facts.pixel_bits : 1),
          ram_for(bench.facts.protocol == Protocol::UltraChipColour ? Size{} : bench.facts.ram,
                  1)} {}

bool Chip::admits(std::uint8_t code, const Command* command) {
    if (command && command->role != Role::Burn && !asleep_ && !work_) {
        return true;
    }
    const std::string name = command ? describe(*command) : formatted("command {:02X}", code);
    if (command && command->role == Role::Burn) {
        log().harm(name + " is for OTP programming, which can ruin the panel for good");
        return false;
    }
    if (command && command->role == Role::Nop) {
        log().warning("{} {}", name, asleep_ ? "during deep sleep" : "while BUSY");
        return false;
    }
    if (asleep_) {
        log().violation("{} during deep sleep, which only a reset ends", name);
        return false;
    }
    if (work_ && joins_work(code)) {
        return false;
    }
    if (work_ && work_->outcome && repeats_refresh(code)) {
        log().warning("{} while BUSY with a refresh", name);
        return false;
    }
    if (work_ && command && command->role == Role::Status &&
        facts().protocol == Protocol::UltraChipColour) {
        log().warning("{} while BUSY, which no field driver sends to this chip", name);
    }
    if (work_ && !(command && command->role == Role::Status)) {
        if (!work_->task.tolerant) {
            log().violation("{} while BUSY with {}", name, work_->task.name);
            return false;
        }
        log().warning("commands while BUSY with {}", work_->task.name);
    }
    if (!command) {
        log().warning("{} is unknown to the {}", name, facts().name);
    }
    return command != nullptr;
}

void Chip::command(std::uint8_t code) {
    end_command();
    const Command* command = facts().find(code);
    skipping_ = passes_on(code) || !admits(code, command);
    if (skipping_) {
        return;
    }
    if (hold_ == Hold::UntilCommand || (command->role == Role::Status && !work_)) {
        hold_ = Hold::None;
    }
    current_ = command;
    if (command->length.least == 0 && !command->acts_at_end) {
        execute(code);
    }
}

void Chip::data(ByteSpan bytes) {
    if (!current_) {
        if (!skipping_) {
            log().violation("data {}", asleep_ ? "during deep sleep" : "with no command before it");
        }
        return;
    }
    if (current_->role == Role::Ram) {
        write_ram(current_->code, bytes);
        written_ += bytes.size();
        return;
    }
    // A command that is tolerated short acts with the bytes that it gets.
    const std::size_t needed = current_->tolerated.empty() ? current_->length.least : 1;
    for (const std::uint8_t byte : bytes) {
        if (++written_ > current_->length.most) {
            continue;
        }
        registers_.write(current_->code, written_ - 1, byte);
        // A command with several forms acts at once when it has its longest.
        if (current_->acts_at_end ? written_ == current_->length.most
                                  : written_ >= needed && written_ <= current_->length.least) {
            execute(current_->code);
        }
    }
}

void Chip::read(std::span<std::uint8_t> bytes) {
    const bool gives = current_ && (current_->role == Role::Read || current_->role == Role::Status);
    if (!gives && !skipping_) {
        log().violation("a read after {}, which has nothing to give",
                        current_ ? describe(*current_) : "no command");
    }
    for (std::uint8_t& byte : bytes) {
        byte = gives ? read_byte(current_->code, read_++) : 0xff;
    }
}

void Chip::end_command() {
    const Command* command = std::exchange(current_, nullptr);
    const std::size_t count = std::exchange(written_, 0);
    read_ = 0;
    skipping_ = false;
    if (std::exchange(pardoned_, false) || !command) {
        return;
    }
    if (command->role == Role::Ram) {
        end_ram_write(*command, count);
    } else if (command->acts_at_end && command->length.holds(count) &&
               count < command->length.most) {
        registers_.cut(command->code, count);
        execute(command->code);
    } else if (!command->length.holds(count)) {
        const auto text = formatted("wrong data length: {} takes {} bytes and got {}",
                                    describe(*command), describe(command->length), count);
        if (ranges::any_of(command->tolerated, [&](Length odd) { return odd.holds(count); })) {
            log().warning("{}", text);
        } else {
            log().violation("{}", text);
        }
    }
}

void Chip::complain_of_surplus(const Command& command, std::size_t count, std::size_t room,
                               bool harmless) {
    const auto text = formatted("wrong data length: {} has room for {} bytes and got {}",
                                describe(command), room, count);
    if (harmless) {
        log().warning("{}", text);
    } else {
        log().violation("{}", text);
    }
}

void Chip::complain_of_noise() {
    log().violation("the refresh shows RAM that was never written; check data lengths and windows");
}

void Chip::abort_work() {
    if (work_) {
        count_busy(-std::min(log().counters().busy, work_->ends - bench_.around.now));
        if (work_->outcome) {
            bench_.glass.spoil(*work_->outcome, bench_.around.noise);
        }
    }
    work_.reset();
    hold_ = Hold::None;
    voltage_on_ = false;
    asleep_ = false;
}

void Chip::count_busy(Duration length) {
    if (bench_.index == 0) {
        log().counters().busy += length;
    }
}

void Chip::enter_reset() {
    end_command();
    if (work_ && work_->outcome) {
        log().warning("a reset cut a refresh short, which leaves the glass undefined");
    }
    const bool slept = asleep_;
    abort_work();
    // Only the end of the pulse wakes it. Waveshare leaves RES# low once the panel sleeps.
    asleep_ = slept;
    if (!reset_keeps_registers()) {
        restore_defaults();
    }
    if (quirks().reset_loses_ram) {
        lose_ram();
    }
}

void Chip::leave_reset() {
    asleep_ = false;
    const Duration length = std::min(reset_time, quirks().busy_cap.value_or(reset_time));
    work_ = {
        {.name = "the reset", .tolerant = true}, bench_.around.now, bench_.around.now + length};
    count_busy(length);
}

void Chip::lose_power() {
    pardon_command();
    end_command();
    abort_work();
    restore_defaults();
    lose_ram();
}

void Chip::lose_ram() {
    for (Ram& plane : planes_) {
        plane.lose(bench_.around.noise);
    }
}

void Chip::fall_asleep(bool keeps_ram) {
    if (voltage_on_) {
        log().warning("deep sleep with the drive voltage still on");
    }
    voltage_on_ = false;
    asleep_ = true;
    if (!keeps_ram) {
        lose_ram();
    }
}

void Chip::begin(Task task, Duration length) {
    const Duration late = bench_.around.faults.busy_late;
    length = std::min(length, quirks().busy_cap.value_or(length));
    // Work that a tolerant task lets in finds BUSY asserted already.
    const Time asserts = work_ ? work_->asserts : bench_.around.now + late;
    work_ = {task, asserts, bench_.around.now + late + length};
    count_busy(length);
}

void Chip::begin_refresh(const Drive& drive, Glass::Outcome outcome) {
    if (drive.endless) {
        log().violation("the waveform drives the glass for more than five minutes");
    }
    begin({.name = "a refresh", .high_voltage = true},
          quirks().refresh_time.value_or(drive.length));
    log().add_refresh({.kind = drive.kind,
                       .from_otp = drive.from_otp,
                       .window = bench_.place.value_or(outcome.area),
                       .start = bench_.around.now,
                       .duration = work_->ends - bench_.around.now,
                       .registers = registers_.all()},
                      bench_.index);
    outcome.flashes = drive.kind != Mode::Partial;
    work_->outcome = std::move(outcome);
}

void Chip::begin_empty_refresh() {
    begin({.name = "a refresh", .high_voltage = true}, empty_refresh_time);
    log().add_refresh({.start = bench_.around.now,
                       .duration = work_->ends - bench_.around.now,
                       .registers = registers_.all()},
                      bench_.index);
}

void Chip::catch_up() {
    if (work_ && work_->ends <= bench_.around.now) {
        if (work_->outcome) {
            bench_.glass.show(*work_->outcome);
        }
        work_.reset();
    }
}

std::optional<Time> Chip::next_change() const {
    if (!work_) {
        return std::nullopt;
    }
    return work_->asserts > bench_.around.now ? std::min(work_->asserts, work_->ends) : work_->ends;
}

Level Chip::busy_level() const {
    return facts().protocol == Protocol::Solomon ? Level::High : Level::Low;
}

bool Chip::busy_asserted() const {
    if (work_) {
        return bench_.around.now >= work_->asserts;
    }
    // Deep sleep leaves the line high on every chip.
    return asleep_ ? busy_level() == Level::High : hold_ != Hold::None;
}

Film Chip::film() const {
    Film film{.swing = facts().swing, .judged_by_lane = facts().judged_by_lane};
    for (const Swatch& swatch : bench_.model.inks) {
        if (pigment_of(swatch.ink) > white_pigment) {
            film.accent = swatch.ink;
        }
    }
    return film;
}

Drive Chip::otp_drive(Mode kind) {
    Drive drive{.kind = kind, .from_otp = true, .responses = otp_responses(kind)};
    const auto& otp = bench_.model.otp;
    if (const auto found = otp.find(kind); found != otp.end()) {
        drive.length = found->second;
    } else {
        log().warning("the refresh uses a {} waveform from OTP, which {} may lack", name_of(kind),
                      bench_.model.id);
        drive.length = kind == Mode::Partial ? usual_partial_time : usual_full_time;
    }
    return drive;
}

Glass::Outcome Chip::scan(Axis columns, Axis rows, const Responses& responses,
                          std::optional<int> old_plane) {
    Scan scan = scan_planes(bench_.glass, planes_, columns, rows, responses);
    for (int plane = 0; plane < 2; ++plane) {
        if (scan.shows_noise[plane] && plane == old_plane) {
            log().warning("the refresh depends on an old frame that is not in RAM");
        } else if (scan.shows_noise[plane]) {
            complain_of_noise();
        }
    }
    return std::move(scan.outcome);
}

void Chip::keep(Archive& archive) {
    registers_.keep(archive);
    for (Ram& plane : planes_) {
        plane.keep(archive);
    }
    archive.flag(asleep_);
    archive.flag(voltage_on_);
    archive.number(hold_, 0, static_cast<int>(Hold::UntilCommand));
}

}  // namespace epd::emulator
