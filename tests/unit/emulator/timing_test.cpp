// SPDX-License-Identifier: MIT
#include <fmt/core.h>
#include <gmock/gmock.h>

#include <map>

#include "captures.hpp"

namespace epd::test {

// Our resets, waits and order of power, sleep and border commands, beside the vendors'.
namespace {

using Kind = TraceEvent::Kind;

/// What a driver's traffic says of time.
struct Pace {
    /// Those of the first wake.
    int pulses = 0;
    /// The longest of each kind: "reset pulse", "wait after reset", "wait after 12" and so on.
    std::map<std::string, Duration> lengths;
    /// From the last refresh on.
    Bytes shutdown;
    /// Whether the drive voltage is turned on before the first pixel is written.
    bool powers_on_first = false;
    /// The last byte of a UC81xx window.
    std::optional<std::uint8_t> window_end;
};

class PaceReader {
public:
    /// With `yields`, delays of 1 ms only give up the processor, as GxEPD2's do.
    PaceReader(const Panel& panel, const Trace& trace, bool yields = false)
        : solomon_(!panel.chip.idles_high()), two_planes_(panel.chip.family == Family::Uc81xx) {
        for (const TraceEvent& event : trace) {
            if (!yields || event.kind != Kind::Delay || event.duration != 1ms) {
                take(event);
            }
        }
        end_wait();
    }

    Pace pace;

private:
    void take(const TraceEvent& event) {
        switch (event.kind) {
        case Kind::Reset:
            // A driver starts a reset with a delay, whatever came before.
            if (command_ && wait_ != "wait after reset") {
                waited_ -= last_delay_;
                note("wait before reset", last_delay_);
            }
            begin_wait("wait after reset");
            note("reset pulse", event.duration);
            pace.pulses += command_ ? 0 : 1;
            break;
        case Kind::Command:
            take_command(event.bytes.front());
            break;
        case Kind::Data:
            if (!solomon_ && command_ == 0x90) {
                pace.window_end = event.bytes.back();
            }
            break;
        case Kind::Wait:
            // A refresh outlasts any delay before its wait, as the driver checks.
            waited_ = command_ == refresh() ? 0s : waited_;
            break;
        case Kind::Delay:
            waited_ += event.duration;
            break;
        case Kind::Framed:
            command_ = 0;
            begin_wait("wait after a frame");
            break;
        default:
            break;
        }
        last_delay_ = event.kind == Kind::Delay ? event.duration : 0s;
    }

    void take_command(std::uint8_t code) {
        // A status query is part of a wait. So is addressing, which drivers do at any point.
        const Bytes unseen =
            solomon_ ? Bytes{0x11, 0x44, 0x45, 0x4E, 0x4F, 0x71, 0x91, 0xC4, 0xC5, 0xCE, 0xCF, 0xFF}
                     : Bytes{0x71, 0xA2};
        if (std::ranges::count(unseen, code) != 0) {
            return;
        }
        // 17 is a refresh between a power on and a power off.
        code = !solomon_ && code == 0x17 ? refresh() : code;
        command_ = code;
        begin_wait(fmt::format("wait after {:02X}", code));
        pace.powers_on_first |= !solomon_ && code == 0x04 && !has_pixels_;
        has_pixels_ |=
            code == 0x10 || (two_planes_ && (code == 0x13 || code == 0x14 || code == 0x15));
        const Bytes watched = solomon_ ? Bytes{0x10, 0x3C} : Bytes{0x02, 0x07, 0x50};
        if (code == refresh()) {
            pace.shutdown.clear();
        } else if (std::ranges::count(watched, code) != 0) {
            if (pace.shutdown.empty() || pace.shutdown.back() != code) {
                pace.shutdown.push_back(code);
            }
        } else if (!solomon_ && (code == 0x91 || code == 0x14) && !pace.shutdown.empty() &&
                   pace.shutdown.back() == 0x50) {
            // That was no border floating, but GxEPD2 setting the chip up for another write.
            pace.shutdown.pop_back();
        }
    }

    std::uint8_t refresh() const { return solomon_ ? 0x20 : 0x12; }

    void note(const std::string& what, Duration length) {
        pace.lengths[what] = std::max(pace.lengths[what], length);
    }

    void end_wait() { note(wait_, std::exchange(waited_, {})); }

    void begin_wait(std::string what) {
        end_wait();
        wait_ = std::move(what);
    }

    bool solomon_;
    bool two_planes_;
    std::optional<std::uint8_t> command_;
    bool has_pixels_ = false;
    std::string wait_ = "wait before reset";
    Duration waited_{};
    Duration last_delay_{};
};

/// Where we wait less than the vendor, or do things in another order.
std::set<std::string> differences(Pace ours, const Pace& theirs, Mode mode) {
    std::set<std::string> found;
    for (const auto& [what, length] : theirs.lengths) {
        // We neither fill RAM, nor read the status or the temperature.
        if (std::ranges::count(std::array{"46", "47", "2F", "40"}, what.substr(what.size() - 2)) !=
            0) {
            continue;
        }
        const bool exact = what == "reset pulse";
        if (ours.lengths[what] < length || (exact && ours.lengths[what] != length)) {
            found.insert(what);
        }
    }
    if (ours.pulses != theirs.pulses) {
        found.insert("reset pulses");
    }
    // A driver that never powers off or sleeps has only the rest of our shutdown.
    for (const std::uint8_t code : {0x02, 0x07, 0x10}) {
        if (std::ranges::count(theirs.shutdown, code) == 0) {
            std::erase(ours.shutdown, code);
        }
    }
    if (ours.shutdown != theirs.shutdown) {
        found.insert("shutdown");
    }
    if (ours.powers_on_first != theirs.powers_on_first) {
        found.insert("power on");
    }
    if (mode == Mode::Partial && theirs.window_end && ours.window_end != theirs.window_end) {
        found.insert("window");
    }
    return found;
}

TEST_F(Captures, EachDifferenceFromAVendorsTimingIsListedInThePanelsFile) {
    std::map<std::pair<std::string, Mode>, std::set<std::string>> found;
    for (const Reference& reference : references) {
        if (!reference.timed) {
            continue;
        }
        const Panel panel = panel_of(reference);
        const Trace ours = parse_trace(our_update(panel, reference.mode).trace, "ours");
        found[{panel.id, reference.mode}].merge(
            differences(PaceReader(panel, ours).pace,
                        PaceReader(panel, traffic_of(capture_of(reference)),
                                   reference.capture.starts_with("gx-"))
                            .pace,
                        reference.mode));
    }
    for (const auto& [subject, actual] : found) {
        std::set<std::string> admitted = admitted_differences(subject.first, subject.second);
        std::erase_if(admitted,
                      [](const std::string& what) { return what.starts_with("register "); });
        EXPECT_EQ(actual, admitted) << subject.first << ", " << name_of(subject.second) << " mode";
    }
}

}  // namespace

}  // namespace epd::test
