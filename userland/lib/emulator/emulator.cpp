// SPDX-License-Identifier: MIT
#include "emulator/emulator.hpp"

#include "base/error.hpp"
#include "base/ranges.hpp"
#include "emulator/assembly.hpp"
#include "emulator/mosaic.hpp"
#include "picture/render.hpp"

namespace epd::emulator {
namespace {

constexpr Duration glitch_period = 50ms;

}  // namespace

/// The wires between the host and the chip, and what can go wrong with them.
struct Emulator::Board {
    Board(Model fitted, Clock& host_clock, const Quirks& quirks)
        : clock(host_clock),
          model(std::move(fitted)),
          around{quirks, Noise(quirks.seed), host_clock.now()} {
        chip->lose_power();
        powered = has_supply();
        line = busy_level();
    }

    /// When a reset pulse that goes on will have drained the board's supply.
    std::optional<Time> drained_at() const {
        const auto& longest = around.quirks.longest_reset;
        return reset_since && longest ? std::optional(*reset_since + *longest + 1us) : std::nullopt;
    }

    bool has_supply() const {
        const bool switched = around.quirks.power_line || around.faults.slow_supply > 0us;
        return !around.faults.unplugged && (!switched || around.now >= supplied_at()) &&
               around.now < drained_at().value_or(Time::max());
    }

    Time supplied_at() const {
        return power_line_since ? *power_line_since + around.faults.slow_supply : Time::max();
    }

    /// The glitch that has begun last: that of a transfer, or one of those that follow it in work.
    std::optional<Time> glitch_start() const {
        if (around.faults.busy_glitch == 0us || !last_transfer) {
            return std::nullopt;
        }
        const auto repeats = chip->working() ? (around.now - *last_transfer) / glitch_period : 0;
        return *last_transfer + repeats * glitch_period;
    }

    bool in_glitch() const {
        const auto start = glitch_start();
        return start && around.now < *start + around.faults.busy_glitch;
    }

    Level busy_level() const {
        const Level asserted = chip->busy_level();
        const Level idle = asserted == Level::High ? Level::Low : Level::High;
        const bool failed =
            around.log.report().counters.refreshes >= around.faults.busy_from_refresh;
        switch (failed ? around.faults.busy : Faults::Busy::Healthy) {
        case Faults::Busy::StuckHigh:
            return Level::High;
        case Faults::Busy::StuckLow:
            return Level::Low;
        case Faults::Busy::StuckBusy:
            return asserted;
        case Faults::Busy::NeverAsserted:
            return idle;
        case Faults::Busy::Healthy:
            break;
        }
        if (!powered) {
            // A chip without power still holds the line down.
            return around.faults.unplugged && around.quirks.pull_up ? Level::High : Level::Low;
        }
        return chip->busy_asserted() != in_glitch() ? asserted : idle;
    }

    void switch_supply(bool on) {
        if (std::exchange(powered, on) == on) {
            return;
        }
        if (!on) {
            chip->lose_power();
        } else if (!reset_since) {
            chip->leave_reset();
        }
    }

    void watch_line() {
        const Level level = busy_level();
        edge |= std::exchange(line, level) != level;
    }

    /// Draws the consequences of whatever has just changed.
    void react() {
        if (around.faults.unplugged) {
            around.log.excuse(true);
        }
        switch_supply(has_supply());
        watch_line();
    }

    std::optional<Time> next_change() const {
        const auto drained = powered ? drained_at() : std::nullopt;
        std::optional<Time> next = drained ? drained : chip->next_change();
        const auto consider = [&](Time time) {
            if (time > around.now && time != Time::max()) {
                next = std::min(time, next.value_or(time));
            }
        };
        consider(supplied_at());
        if (const auto start = glitch_start()) {
            consider(*start + around.faults.busy_glitch);
            consider(chip->working() ? *start + glitch_period : Time::max());
        }
        return next;
    }

    /// Lives through every change up to the clock's time, so that no edge is missed.
    Board& sync() {
        react();
        const Time now = clock.now();
        for (auto next = next_change(); next && *next <= now; next = next_change()) {
            around.now = std::max(around.now, *next);
            chip->catch_up();
            react();
        }
        around.now = now;
        return *this;
    }

    void cut_power() {
        // The host cannot know, so it is not to blame for what it sends until its next reset.
        around.log.excuse(true);
        switch_supply(false);
        watch_line();
        react();
    }

    /// Counts a transfer, lets the faults at it, and says whether the chip hears it.
    bool transfer(std::size_t size, std::uint32_t hertz, std::uint32_t limit, bool counts = true) {
        sync();
        Counters& counters = around.log.counters();
        if ((counts && ++counters.transfers == around.faults.spi_error_at) ||
            around.faults.spi_broken) {
            chip->pardon_command();
            chip->hold(false);
            fail("an SPI transfer to the emulated panel failed: {}", std::strerror(EIO));
        }
        if (counts && counters.transfers == around.faults.power_cut_at) {
            cut_power();
        }
        counters.bytes += size;
        last_transfer = around.now;
        watch_line();
        if (around.faults.no_chip_select) {
            return false;
        }
        if (hertz > limit) {
            around.log.violation("too fast a clock: {} Hz, where the {} allows {}", hertz,
                                 facts.name, limit);
        }
        if (reset_since) {
            around.log.violation("a transfer while RES# is low");
        } else if (!powered) {
            around.log.violation("a transfer while {}", power_line_since
                                                            ? "the supply is still rising"
                                                            : "the PWR line is low");
        }
        return powered && !reset_since;
    }

    void keep(Archive& archive) {
        const std::string ours = formatted("{} {}x{}+{}", model.chip, model.size.width,
                                           model.size.height, model.first_source);
        std::string theirs = ours;
        archive.sized(theirs, 64);
        if (theirs != ours) {
            fail("it is of another controller or size");
        }
        chip->keep(archive);
        for (Bench& part : benches) {
            part.glass.keep(archive);
        }
    }

    const Frame& glass() {
        if (benches.size() == 1) {
            return benches.front().glass.frame();
        }
        std::uint64_t changes = 0;
        for (const Bench& part : benches) {
            changes += part.glass.changes();
        }
        if (std::exchange(composed_at, changes) != changes) {
            composed = compose(model, benches);
        }
        return composed;
    }

    /// Counts a frame as one transfer, and says whether the chip hears this part of it.
    bool continue_frame(std::size_t size, std::uint32_t hertz, std::uint32_t limit) {
        const bool heard = transfer(size, hertz, limit, !in_frame);
        in_frame = true;
        return heard;
    }

    void end_frame() {
        in_frame = false;
        chip->end_frame();
    }

    Clock& clock;
    Model model;
    const ChipFacts& facts = facts_of(model.chip);
    Surroundings around;
    std::deque<Bench> benches = make_benches(model, around);
    std::unique_ptr<Device> chip = make_device(model, benches);
    /// What several chips show together, and their count of changes when that was so.
    Frame composed;
    std::optional<std::uint64_t> composed_at;
    bool in_frame = false;

    std::uint32_t write_hz = 0;
    std::uint32_t read_hz = 0;
    /// Set while RES# is low.
    std::optional<Time> reset_since;
    /// Set while the PWR line is high.
    std::optional<Time> power_line_since;
    std::optional<Time> last_transfer;
    bool powered = true;
    Level line = Level::Low;
    bool edge = false;
};

Emulator::Emulator(Model model, Clock& clock, const Quirks& quirks)
    : board_(std::make_unique<Board>(std::move(model), clock, quirks)) {}

Emulator::~Emulator() = default;

void Emulator::command(std::uint8_t code) {
    if (board_->transfer(1, board_->write_hz, board_->facts.max_write_hz)) {
        board_->chip->command(code);
        board_->react();
    }
}

void Emulator::data(ByteSpan bytes) {
    if (board_->transfer(bytes.size(), board_->write_hz, board_->facts.max_write_hz)) {
        board_->chip->data(bytes);
        board_->react();
    }
}

void Emulator::read(std::span<std::uint8_t> bytes) {
    if (board_->transfer(0, board_->read_hz, board_->facts.max_read_hz)) {
        board_->chip->read(bytes);
    } else {
        ranges::fill(bytes, 0);
    }
}

void Emulator::select(ChipSet chips) {
    board_->chip->select(chips);
}

void Emulator::hold(bool held) {
    board_->chip->hold(held);
}

void Emulator::send(ByteSpan bytes, bool ends) {
    if (!bytes.empty() &&
        board_->continue_frame(bytes.size(), board_->write_hz, board_->facts.max_write_hz)) {
        board_->chip->send(bytes);
    }
    if (ends) {
        board_->end_frame();
    }
    board_->react();
}

void Emulator::receive(std::span<std::uint8_t> bytes, bool ends) {
    ranges::fill(bytes, 0);
    if (board_->continue_frame(bytes.size(), board_->read_hz, board_->facts.max_read_hz)) {
        board_->chip->receive(bytes);
    }
    if (ends) {
        board_->end_frame();
    }
}

void Emulator::foresee(ByteSpan reply) {
    if (board_->sync().chip->foresee(reply)) {
        settle();
    }
}

void Emulator::warn(const std::string& text) {
    board_->around.log.warning("{}", text);
}

void Emulator::set_speed(std::uint32_t write_hz, std::uint32_t read_hz) {
    board_->write_hz = write_hz;
    board_->read_hz = read_hz;
}

void Emulator::set_reset(Level level) {
    Board& board = board_->sync();
    Surroundings& around = board.around;
    if (level == Level::Low && !board.reset_since) {
        board.reset_since = around.now;
        board.chip->enter_reset();
        around.log.excuse(false);
        ++around.log.counters().resets;
    } else if (level == Level::High && board.reset_since) {
        around.log.counters().delay += around.now - *std::exchange(board.reset_since, std::nullopt);
        if (board.powered) {
            board.chip->leave_reset();
        }
    }
    board.react();
}

void Emulator::set_power(bool on) {
    Board& board = board_->sync();
    if (on != board.power_line_since.has_value()) {
        board.power_line_since = on ? std::optional(board.around.now) : std::nullopt;
    }
    // Time that RES# is held low with the supply off is no delay of the host's.
    if (on && board.reset_since) {
        board.reset_since = board.around.now;
    }
    board.react();
}

void Emulator::delay(Duration duration) {
    if (!board_->reset_since) {
        board_->around.log.counters().delay += duration;
    }
    board_->clock.sleep(duration);
}

Level Emulator::busy() {
    return board_->sync().line;
}

bool Emulator::await_edge(Duration timeout) {
    Board& board = board_->sync();
    const Time deadline = board.around.now + timeout;
    while (!board.edge && board.around.now < deadline) {
        board.clock.sleep(std::min(deadline, board.next_change().value_or(deadline)) -
                          board.around.now);
        board.sync();
    }
    return std::exchange(board.edge, false);
}

std::string Emulator::busy_line() const {
    return "the emulated line";
}

const Model& Emulator::model() const {
    return board_->model;
}

Quirks& Emulator::quirks() {
    return board_->sync().around.quirks;
}

Faults& Emulator::faults() {
    return board_->sync().around.faults;
}

void Emulator::set(std::string_view setting) {
    const std::uint32_t seed = quirks().seed;
    apply_setting(setting, quirks(), faults());
    if (quirks().seed != seed) {
        board_->around.noise = Noise(quirks().seed);
    }
}

void Emulator::cut_power() {
    board_->sync().cut_power();
}

std::optional<Time> Emulator::next_change() {
    return board_->sync().next_change();
}

void Emulator::settle() {
    while (working()) {
        board_->clock.sleep(*board_->next_change() - board_->around.now);
    }
}

void Emulator::end_command() {
    board_->sync().chip->end_command();
}

void Emulator::conclude() {
    end_command();
    board_->chip->conclude();
}

void Emulator::wait_until_idle() {
    Board& board = board_->sync();
    while (board.line == board.chip->busy_level() && board.next_change()) {
        board.clock.sleep(*board.next_change() - board.around.now);
        board.sync();
    }
    if (board.line != board.chip->busy_level()) {
        return;
    }
    if (board.chip->asleep()) {
        board.around.log.warning("a wait for BUSY in deep sleep, which only a timeout can end");
    } else {
        board.around.log.violation("a wait for BUSY that would never end");
    }
}

const Frame& Emulator::glass() {
    return board_->sync().glass();
}

bool Emulator::asleep() {
    return board_->sync().chip->asleep();
}

bool Emulator::drive_voltage_on() {
    return board_->sync().chip->drive_voltage_on();
}

bool Emulator::working() {
    return board_->sync().chip->working();
}

const Report& Emulator::report() {
    return board_->sync().around.log.report();
}

void Emulator::clear_report() {
    board_->sync().around.log.clear();
}

void Emulator::set_place(std::string place) {
    board_->around.log.set_place(std::move(place));
}

std::string Emulator::save() {
    settle();
    conclude();
    Archive archive;
    board_->keep(archive);
    return archive.written();
}

void Emulator::restore(std::string_view state) {
    // On a spare board first, so that a bad state changes nothing.
    Board spare(model(), board_->clock, quirks());
    for (Board* board : {&spare, board_.get()}) {
        Archive archive(state);
        board->chip->lose_power();
        board->keep(archive);
        if (!archive.unread().empty()) {
            fail("it is too long");
        }
    }
    board_->line = board_->busy_level();
}

}  // namespace epd::emulator
