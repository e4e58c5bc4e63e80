// SPDX-License-Identifier: MIT
#include "emulator/emulator.hpp"

#include "base/error.hpp"
#include "emulator/chip.hpp"
#include "picture/render.hpp"

namespace epd::emulator {
namespace {

constexpr Duration glitch_period = 50ms;

Bench make_bench(Model model, const Quirks& quirks, Time now) {
    const ChipFacts& facts = facts_of(model.chip);
    const Rect wired{model.first_source, 0, model.size.width, model.size.height};
    if (is_empty(wired) || !contains(whole(facts.ram), wired)) {
        fail("{}x{} pixels from source {} do not fit the {}, which drives {}x{}", wired.width,
             wired.height, wired.x, facts.name, facts.ram.width, facts.ram.height);
    }
    Glass glass(model.size, model.inks);
    return {std::move(model), facts, quirks, std::move(glass), Noise(quirks.seed), now};
}

std::unique_ptr<Chip> make_chip(Bench& bench) {
    switch (bench.facts.protocol) {
    case Protocol::Solomon:
        return make_solomon(bench);
    case Protocol::UltraChip:
        return make_two_plane_ultrachip(bench);
    case Protocol::UltraChipColour:
        break;
    }
    return make_colour_ultrachip(bench);
}

}  // namespace

/// The wires between the host and the chip, and what can go wrong with them.
struct Emulator::Board {
    Board(Model model, Clock& host_clock, const Quirks& quirks)
        : clock(host_clock), bench(make_bench(std::move(model), quirks, host_clock.now())) {
        chip->lose_power();
        powered = has_supply();
        line = busy_level();
    }

    /// When a reset pulse that goes on will have drained the board's supply.
    std::optional<Time> drained_at() const {
        const auto& longest = bench.quirks.longest_reset;
        return reset_since && longest ? std::optional(*reset_since + *longest + 1us) : std::nullopt;
    }

    bool has_supply() const {
        const bool switched = bench.quirks.power_line || bench.faults.slow_supply > 0us;
        return !bench.faults.unplugged && (!switched || bench.now >= supplied_at()) &&
               bench.now < drained_at().value_or(Time::max());
    }

    Time supplied_at() const {
        return power_line_since ? *power_line_since + bench.faults.slow_supply : Time::max();
    }

    /// The glitch that has begun last: that of a transfer, or one of those that follow it in work.
    std::optional<Time> glitch_start() const {
        if (bench.faults.busy_glitch == 0us || !last_transfer) {
            return std::nullopt;
        }
        const auto repeats = chip->working() ? (bench.now - *last_transfer) / glitch_period : 0;
        return *last_transfer + repeats * glitch_period;
    }

    bool in_glitch() const {
        const auto start = glitch_start();
        return start && bench.now < *start + bench.faults.busy_glitch;
    }

    Level busy_level() const {
        const Level asserted = chip->busy_level();
        const Level idle = asserted == Level::High ? Level::Low : Level::High;
        const bool failed = bench.log.report().counters.refreshes >= bench.faults.busy_from_refresh;
        switch (failed ? bench.faults.busy : Faults::Busy::Healthy) {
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
            return bench.faults.unplugged && bench.quirks.pull_up ? Level::High : Level::Low;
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
        if (bench.faults.unplugged) {
            bench.log.excuse(true);
        }
        switch_supply(has_supply());
        watch_line();
    }

    std::optional<Time> next_change() const {
        const auto drained = powered ? drained_at() : std::nullopt;
        std::optional<Time> next = drained ? drained : chip->next_change();
        const auto consider = [&](Time time) {
            if (time > bench.now && time != Time::max()) {
                next = std::min(time, next.value_or(time));
            }
        };
        consider(supplied_at());
        if (const auto start = glitch_start()) {
            consider(*start + bench.faults.busy_glitch);
            consider(chip->working() ? *start + glitch_period : Time::max());
        }
        return next;
    }

    /// Lives through every change up to the clock's time, so that no edge is missed.
    Board& sync() {
        react();
        const Time now = clock.now();
        for (auto next = next_change(); next && *next <= now; next = next_change()) {
            bench.now = std::max(bench.now, *next);
            chip->catch_up();
            react();
        }
        bench.now = now;
        return *this;
    }

    void cut_power() {
        // The host cannot know, so it is not to blame for what it sends until its next reset.
        bench.log.excuse(true);
        switch_supply(false);
        watch_line();
        react();
    }

    /// Counts a transfer, lets the faults at it, and says whether the chip hears it.
    bool transfer(std::size_t size, std::uint32_t hertz, std::uint32_t limit) {
        sync();
        Counters& counters = bench.log.counters();
        if (++counters.transfers == bench.faults.spi_error_at || bench.faults.spi_broken) {
            chip->pardon_command();
            fail("an SPI transfer to the emulated panel failed: {}", std::strerror(EIO));
        }
        if (counters.transfers == bench.faults.power_cut_at) {
            cut_power();
        }
        counters.bytes += size;
        last_transfer = bench.now;
        watch_line();
        if (bench.faults.no_chip_select) {
            return false;
        }
        if (hertz > limit) {
            bench.log.violation("too fast a clock: {} Hz, where the {} allows {}", hertz,
                                bench.facts.name, limit);
        }
        if (reset_since) {
            bench.log.violation("a transfer while RES# is low");
        } else if (!powered) {
            bench.log.violation("a transfer while {}", power_line_since
                                                           ? "the supply is still rising"
                                                           : "the PWR line is low");
        }
        return powered && !reset_since;
    }

    void keep(Archive& archive) {
        const Model& model = bench.model;
        const std::string ours = fmt::format("{} {}x{}+{}", model.chip, model.size.width,
                                             model.size.height, model.first_source);
        std::string theirs = ours;
        archive.sized(theirs, 64);
        if (theirs != ours) {
            fail("it is of another controller or size");
        }
        chip->keep(archive);
        bench.glass.keep(archive);
    }

    Clock& clock;
    Bench bench;
    std::unique_ptr<Chip> chip = make_chip(bench);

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
    if (board_->transfer(1, board_->write_hz, board_->bench.facts.max_write_hz)) {
        board_->chip->command(code);
        board_->react();
    }
}

void Emulator::data(ByteSpan bytes) {
    if (board_->transfer(bytes.size(), board_->write_hz, board_->bench.facts.max_write_hz)) {
        board_->chip->data(bytes);
        board_->react();
    }
}

void Emulator::read(std::span<std::uint8_t> bytes) {
    if (board_->transfer(0, board_->read_hz, board_->bench.facts.max_read_hz)) {
        board_->chip->read(bytes);
    } else {
        std::ranges::fill(bytes, 0);
    }
}

void Emulator::set_speed(std::uint32_t write_hz, std::uint32_t read_hz) {
    board_->write_hz = write_hz;
    board_->read_hz = read_hz;
}

void Emulator::set_reset(Level level) {
    Board& board = board_->sync();
    Bench& bench = board.bench;
    if (level == Level::Low && !board.reset_since) {
        board.reset_since = bench.now;
        board.chip->enter_reset();
        bench.log.excuse(false);
        ++bench.log.counters().resets;
    } else if (level == Level::High && board.reset_since) {
        bench.log.counters().delay += bench.now - *std::exchange(board.reset_since, std::nullopt);
        if (board.powered) {
            board.chip->leave_reset();
        }
    }
    board.react();
}

void Emulator::set_power(bool on) {
    Board& board = board_->sync();
    if (on != board.power_line_since.has_value()) {
        board.power_line_since = on ? std::optional(board.bench.now) : std::nullopt;
    }
    // Time that RES# is held low with the supply off is no delay of the host's.
    if (on && board.reset_since) {
        board.reset_since = board.bench.now;
    }
    board.react();
}

void Emulator::delay(Duration duration) {
    if (!board_->reset_since) {
        board_->bench.log.counters().delay += duration;
    }
    board_->clock.sleep(duration);
}

Level Emulator::busy() {
    return board_->sync().line;
}

bool Emulator::await_edge(Duration timeout) {
    Board& board = board_->sync();
    const Time deadline = board.bench.now + timeout;
    while (!board.edge && board.bench.now < deadline) {
        board.clock.sleep(std::min(deadline, board.next_change().value_or(deadline)) -
                          board.bench.now);
        board.sync();
    }
    return std::exchange(board.edge, false);
}

std::string Emulator::busy_line() const {
    return "the emulated line";
}

const Model& Emulator::model() const {
    return board_->bench.model;
}

Quirks& Emulator::quirks() {
    return board_->sync().bench.quirks;
}

Faults& Emulator::faults() {
    return board_->sync().bench.faults;
}

void Emulator::set(std::string_view setting) {
    const std::uint32_t seed = quirks().seed;
    apply_setting(setting, quirks(), faults());
    if (quirks().seed != seed) {
        board_->bench.noise = Noise(quirks().seed);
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
        board_->clock.sleep(*board_->next_change() - board_->bench.now);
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
        board.clock.sleep(*board.next_change() - board.bench.now);
        board.sync();
    }
    if (board.line != board.chip->busy_level()) {
        return;
    }
    if (board.chip->asleep()) {
        board.bench.log.warning("a wait for BUSY in deep sleep, which only a timeout can end");
    } else {
        board.bench.log.violation("a wait for BUSY that would never end");
    }
}

const Frame& Emulator::glass() {
    return board_->sync().bench.glass.frame();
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
    return board_->sync().bench.log.report();
}

void Emulator::clear_report() {
    board_->sync().bench.log.clear();
}

void Emulator::set_place(std::string place) {
    board_->bench.log.set_place(std::move(place));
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
