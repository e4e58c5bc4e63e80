// SPDX-License-Identifier: MIT
#include "epdctl/report.hpp"

#include "base/error.hpp"
#include "base/file.hpp"
#include "base/items.hpp"
#include "base/mode.hpp"
#include "base/text.hpp"
#include "epdctl/chain.hpp"
#include "epdctl/system.hpp"
#include "epdctl/target_options.hpp"
#include "picture/render.hpp"
#include "refresh/planner.hpp"

namespace epd {
namespace {

constexpr std::string_view questions = R"(
== To fill in
What does the label on the panel's cable say?
Which board or HAT is it, and which revision?
Did each card look right, with a border on all four edges? If not, which, and how did it look?
)";

std::string describe(const Pin& pin) {
    return printable(pin.chip.empty() ? pin.line : formatted("{} of {}", pin.line, pin.chip));
}

std::string describe(const std::vector<Pin>& pins) {
    const auto lines = converted(pins, [](const Pin& pin) { return describe(pin); });
    return lines.empty() ? "none" : join(lines);
}

std::string describe(const Setup& setup, bool emulated) {
    const Panel& panel = setup.panel;
    const Wiring& wiring = setup.wiring;
    std::string text = formatted("panel        {}: {} ({})\n", printable(panel.id),
                                 printable(panel.name), panel.chip.name);
    if (emulated) {
        return text + "wiring       none: this panel is emulated, so the times prove nothing\n";
    }
    const auto optional = [](const std::optional<Pin>& pin) {
        return pin ? describe(*pin) : "none";
    };
    return text +
           formatted(
               "spi          {} at {} Hz\nD/C          {}\nRESET        {}\nBUSY         {}\n"
               "PWR          {}\nchip select  {}\n",
               printable(wiring.spi), wiring.spi_hz, describe(wiring.dc), describe(wiring.reset),
               describe(wiring.busy), optional(wiring.power),
               wiring.chip_selects.empty() ? optional(wiring.chip_select)
                                           : describe(wiring.chip_selects));
}

/// For a partial refresh: the card that is on the glass, with black and white exchanged in a band.
Frame with_band(Frame card) {
    for (int y = card.height() * 2 / 5; y < card.height() * 3 / 5; ++y) {
        for (Ink& ink : card.row(y).subspan(card.width() / 4, card.width() / 2)) {
            if (ink == Ink::Black || ink == Ink::White) {
                ink = ink == Ink::Black ? Ink::White : Ink::Black;
            }
        }
    }
    return card;
}

void show_cards(Target& target, Findings& findings, std::string& text) {
    const Panel& panel = target.panel();
    target.sleep();
    target.take_measurements();
    // The partial refresh follows a card in black and white, and the grays come last.
    for (const Mode mode : {Mode::Full, Mode::Fast, Mode::Partial, Mode::Gray}) {
        if (!panel.modes.contains(mode)) {
            continue;
        }
        const Frame card = test_card(target.size(), palette_for(panel, mode));
        text += formatted("\n== {} mode\n  {:<22}{:<16}expected\n", name_of(mode), "step", "BUSY");
        try {
            findings.check(name_of(mode), [&] {
                target.show(mode == Mode::Partial ? with_band(card) : card, mode);
                target.sleep();
                return mode == Mode::Partial ? "a band across the card is now inverted"
                                             : "the test card is on the glass; look at it";
            });
        } catch (const Error&) {
            text += target.take_measurements();
            throw;
        }
        text += target.take_measurements();
    }
    text += "\n== Status\n" + target.status(false);
}

}  // namespace

void write_report(const TargetOptions& options, const std::filesystem::path& path) {
    // A file that cannot be written is heard of before the glass is changed.
    write_output(path, "");
    Findings findings;
    std::string times;
    const auto write = [&](std::string_view failure) {
        std::string text = "== epd " EPD_VERSION "\n" + describe_system();
        for (const Setup& setup : findings.setups) {
            text += "\n== Wiring\n" + describe(setup, !options.emulate.empty());
        }
        write_output(path, formatted("{}\n== Checks\n{}{}{}{}", text, findings.text, failure, times,
                                     questions));
    };
    try {
        check_chain(options, findings);
        const auto target = open_target(
            options, {[&](const std::string& warning) { findings.note("warning", "", warning); },
                      terminal().while_waiting});
        show_cards(*target, findings, times);
        target->finish();
    } catch (const Error& error) {
        write(formatted("failed  {}\n", printable(error.what())));
        throw;
    }
    write("");
}

}  // namespace epd
