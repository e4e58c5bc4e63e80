// SPDX-License-Identifier: MIT
#include "controller/it8951/it8951.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "base/items.hpp"
#include "base/text.hpp"
#include "panel/vcom.hpp"
#include "picture/shades.hpp"

namespace epd {
namespace {

// There is no public datasheet. All of these are as in the drivers of Waveshare and GregDMeyer.

enum class Order : std::uint16_t {
    Run = 0x0001,
    Standby = 0x0002,
    ReadRegister = 0x0010,
    WriteRegister = 0x0011,
    LoadArea = 0x0021,
    EndLoad = 0x0022,
    ShowArea = 0x0034,
    Vcom = 0x0039,
    DeviceInfo = 0x0302,
};

constexpr std::uint16_t packed_writes = 0x0004;
constexpr std::uint16_t load_address_low = 0x0208;
constexpr std::uint16_t load_address_high = 0x020A;
constexpr std::uint16_t running_engines = 0x1224;

/// The first pixel in the highest bits.
constexpr int four_bits_a_pixel = 0x0120;

constexpr int init_waveform = 0;
constexpr int du_waveform = 1;
constexpr int gc16_waveform = 2;

constexpr std::size_t longest_frame = 1 << 16;
constexpr Duration poll_period = 20ms;
/// We have no time for INIT, which flashes several times.
constexpr int full_refreshes_in_init = 4;

/// The two letters of each word come in the other order.
std::string text_in(std::span<const std::uint16_t> words) {
    std::string text;
    for (const std::uint16_t word : words) {
        text += {static_cast<char>(low_byte(word)), static_cast<char>(high_byte(word))};
    }
    return text.substr(0, text.find('\0'));
}

std::optional<int> a2_waveform_of(const std::string& set) {
    if (set == "M641") {
        return 4;
    }
    return set.starts_with("M841") ? std::optional(6) : std::nullopt;
}

void order(Frames& frames, Order code, std::initializer_list<int> arguments = {}) {
    frames.command(static_cast<std::uint16_t>(code), arguments);
}

}  // namespace

It8951::It8951(const Panel& panel, Bus& bus, Clock& clock, const Timing& timing)
    : panel_(panel),
      clock_(clock),
      timing_(timing),
      link_(panel, bus, clock, timing, std::nullopt),
      frames_(bus, clock, timing.step_limit) {
    if (!timing.use_busy) {
        fail("the IT8951 paces every word by HRDY, so use_busy = false cannot work with it");
    }
}

void It8951::run(const Program& program, Callback<void()> refresh) {
    require_vcom(panel_);
    mode_ = program.mode;
    showed_all_ = false;
    for (int attempt = 1;; ++attempt) {
        try {
            if (!awake() && !resume()) {
                set_up();
            }
            refresh();
            return;
        } catch (const PanelError& error) {
            if (error.kind() != PanelError::Kind::Disturbed || attempt == 2) {
                throw;
            }
        }
        link_.delay(std::exchange(busy_until_, {}) - clock_.now());
        state_ = State::Unknown;
    }
}

void It8951::show(const Frame& frame) {
    if (!knows_glass_) {
        show_clean();
    }
    load(&frame, whole(panel_.size));
    refresh(whole(panel_.size), gc16_waveform, panel_.otp.at(Mode::Full));
}

void It8951::show_changes(const Frame& glass, const Frame& frame, std::span<const Rect> changes) {
    if (!knows_glass_) {
        show(frame);
        showed_all_ = true;
        return;
    }
    for (const Rect window : changes) {
        // A2 starts only from black or white, and DU from any gray.
        const int quick = quickest_ && !has_grays(glass, window) ? *quickest_ : du_waveform;
        load(&frame, window);
        refresh(window, mode_ == Mode::Partial ? quick : gc16_waveform, panel_.otp.at(mode_));
    }
}

void It8951::show_clean() {
    load(nullptr, whole(panel_.size));
    refresh(whole(panel_.size), init_waveform, full_refreshes_in_init * panel_.otp.at(Mode::Full));
    knows_glass_ = true;
}

void It8951::trust_predecessor() {
    state_ = State::Standby;
    knows_glass_ = true;
}

double It8951::read_temperature() {
    fail("the IT8951 has no sensor that we know how to read; set another temperature source");
}

void It8951::probe(const Program& program) {
    run(program, [this] { identify(); });
    sleep();
}

void It8951::await_predecessor() {
    if (state_ == State::Unknown) {
        link_.power_up(panel_.waits);
        link_.let_stranger_finish(timing_.refresh_limit_of(panel_));
        // HRDY may be high while the glass still moves.
        link_.delay(full_refreshes_in_init * panel_.otp.at(Mode::Full));
    }
}

void It8951::sleep() {
    if (state_ == State::Unknown) {
        reset();
        identify();
    }
    if (awake()) {
        // Its deeper sleep draws more, as GxEPD2 finds, and some boards do not wake from that.
        order(frames_, Order::Standby);
        frames_.await("standby", clock_.now(), timing_.step_limit);
        state_ = State::Standby;
    }
}

void It8951::abandon() noexcept {
    const bool was_awake = awake();
    state_ = State::Unknown;
    knows_glass_ = false;
    try {
        link_.delay(std::exchange(busy_until_, {}) - clock_.now());
        frames_.close();
        if (was_awake) {
            sleep();
        }
    } catch (const std::exception&) {
        state_ = State::Unknown;  // The caller already holds the error that matters.
    }
}

void It8951::reset() {
    state_ = State::Unknown;
    knows_glass_ = false;
    link_.power_up(panel_.waits);
    frames_.close();
    link_.reset(panel_.waits);
    order(frames_, Order::Run);
}

bool It8951::resume() {
    if (state_ != State::Standby || !knows_glass_) {
        return false;
    }
    link_.power_up({.before_reset = 0s});
    if (!frames_.ready()) {
        return false;
    }
    state_ = State::Running;
    order(frames_, Order::Run);
    if (!is_set_up() || read_vcom() != panel_.vcom) {
        return false;
    }
    identify();
    return true;
}

void It8951::set_up() {
    reset();
    identify();
    write_register(packed_writes, 1);
    order(frames_, Order::Vcom, {1, panel_.vcom.value()});
    frames_.await("change of VCOM", clock_.now(), timing_.step_limit);
    if (const int taken = read_vcom(); taken != panel_.vcom) {
        fail(
            "the IT8951 was given a VCOM of -{} mV and reports -{} mV, so nothing was shown; check "
            "the wires, or lower the SPI clock",
            panel_.vcom.value(), taken);
    }
}

void It8951::identify() {
    order(frames_, Order::DeviceInfo);
    const Frames::Words info = frames_.read(20);
    if (info[0] == 0 || info[0] == 0xFFFF) {
        state_ = State::Unknown;
        throw PanelError(
            PanelError::Kind::NoResponse,
            "no response from the IT8951: it did not tell its size; check chip select "
            "and MISO, that the board's switch is set to SPI, and that this is not the "
            "wrong panel");
    }
    state_ = State::Running;
    const Size size{info[0], info[1]};
    const std::string set = text_in(std::span(info).last(8));
    const auto& known = panel_.waveform_sets;
    if (size != panel_.size || (!known.empty() && !is_among(set, known))) {
        fail(
            "the board says that it drives {}x{} pixels with the waveforms {}, where {} has "
            "{}x{}{}, "
            "so nothing was shown; compare that with `epdctl panels it8951`",
            size.width, size.height, quote(set), panel_.id, panel_.size.width, panel_.size.height,
            known.empty() ? "" : " and " + join(known, " or "));
    }
    if ((info[2] == 0 && info[3] == 0) || info[3] == 0xFFFF) {
        fail(
            "the board gives {:04X}{:04X} as the address of its memory, which cannot be; check "
            "MISO, or lower the SPI clock",
            info[3], info[2]);
    }
    quickest_ = a2_waveform_of(set);
    write_register(load_address_high, info[3]);
    write_register(load_address_low, info[2]);
}

bool It8951::is_set_up() {
    return read_register(packed_writes) == 1;
}

/// A chip that has started anew has lost its VCOM too.
void It8951::require_set_up() {
    if (!is_set_up()) {
        throw PanelError(PanelError::Kind::Disturbed,
                         "no response from the IT8951, or it has lost its settings, as when it "
                         "loses power; check its supply and its header");
    }
}

int It8951::read_vcom() {
    order(frames_, Order::Vcom, {0});
    frames_.await("reading of VCOM", clock_.now(), timing_.step_limit);
    return frames_.read(1).front();
}

std::uint16_t It8951::read_register(std::uint16_t address) {
    order(frames_, Order::ReadRegister, {address});
    return frames_.read(1).front();
}

void It8951::write_register(std::uint16_t address, std::uint16_t value) {
    order(frames_, Order::WriteRegister, {address, value});
}

Rect It8951::in_memory(Rect area) const {
    return orient(area, panel_.size, {.mirror = panel_.right_to_left});
}

void It8951::load(const Frame* frame, Rect area) {
    const Rect place = in_memory(area);
    order(frames_, Order::LoadArea,
          {four_bits_a_pixel, place.x, place.y, place.width, place.height});
    const std::size_t row_bytes = area.width / 2;
    const int rows_a_frame = static_cast<int>(longest_frame / row_bytes);
    for (int top = area.y; top < bottom(area); top += rows_a_frame) {
        const int rows = std::min(rows_a_frame, bottom(area) - top);
        Bytes bytes(rows * row_bytes, 0xFF);
        for (int row = 0; row < rows && frame != nullptr; ++row) {
            pack_shades(frame->row(top + row).subspan(area.x, area.width), panel_.right_to_left,
                        &bytes[row * row_bytes]);
        }
        frames_.write(bytes);
    }
    order(frames_, Order::EndLoad);
}

void It8951::refresh(Rect area, int waveform, Duration usual) {
    require_set_up();
    const Rect place = in_memory(area);
    const Duration limit = timing_.refresh_limit_of(panel_);
    const Time start = clock_.now();
    busy_until_ = start + std::min(limit, 2 * usual);
    order(frames_, Order::ShowArea, {place.x, place.y, place.width, place.height, waveform});
    Duration& last_took = took_.try_emplace(waveform, usual / 2).first->second;
    await_engines(start, limit, start + std::min(last_took, usual) * 7 / 8);
    const Duration took = last_took = clock_.now() - start;
    // Nothing says how soon the chip shows that it has begun.
    if (took < std::min(usual / 8, timing_.shortest_full)) {
        link_.delay(usual);
        await_engines(start, limit, start);
    }
    require_set_up();
    busy_until_ = {};
    link_.record({.step = "refresh", .limit = limit, .usual = usual},
                 {.answer = Observation::Answer::Level, .released = true, .took = took});
}

/// Some boards hold HRDY low until the glass is still, and some only tell that in a register.
void It8951::await_engines(Time start, Duration limit, Time soonest) {
    frames_.await("refresh", start, limit);
    while (read_register(running_engines) != 0) {
        if (clock_.now() - start >= limit) {
            throw PanelError(PanelError::Kind::Stuck,
                             formatted("the IT8951 is stuck: the refresh did not end within {:g} "
                                       "s; check its supply",
                                       seconds(limit)));
        }
        link_.delay(std::max(poll_period, soonest - clock_.now()));
    }
}

}  // namespace epd
