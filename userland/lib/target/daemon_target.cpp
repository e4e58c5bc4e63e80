// SPDX-License-Identifier: MIT
#include "target/daemon_target.hpp"

#include "base/error.hpp"
#include "base/file.hpp"
#include "base/json.hpp"
#include "base/mode.hpp"
#include "base/ranges.hpp"
#include "control/client.hpp"
#include "epd/framebuffer.hpp"
#include "framebuffer/displays.hpp"
#include "picture/xrgb.hpp"
#include "refresh/planner.hpp"
#include "refresh/state_file.hpp"
#include "refresh/state_format.hpp"

namespace epd {
namespace {

class DaemonTarget final : public Target {
public:
    DaemonTarget(DisplayInfo display, Listener listener)
        : display_(std::move(display)),
          setup_(find_setup(display_.panel, display_.name)),
          listener_(std::move(listener)),
          dots_(setup_.settings.save_state ? state_folder() / (display_.name + ".dots") : "") {}

    const Panel& panel() const override { return setup_.panel; }
    const UserSettings& settings() const override { return setup_.settings; }
    DotFile& dots() override { return dots_; }
    Size size() const override { return display_.size; }

    Rotation rotation() const override { return display_.rotation; }

    void show_in(Rect area, const Frame& frame, Mode mode) override {
        // Drawing on a part would bring the rest of the framebuffer onto the glass too.
        if (area != whole(size()) && !ask(Verb::OwnPicture).empty()) {
            show(glass_with(area, frame), mode);
            return;
        }
        std::array<std::uint32_t, ink_count> colours{};
        for (std::size_t ink = 0; ink < ink_count; ++ink) {
            colours[ink] = to_xrgb(nominal(static_cast<Ink>(ink)));
        }
        std::vector<std::uint32_t> pixels(frame.pixels().size());
        ranges::transform(frame.pixels(), pixels.begin(),
                          [&colours](Ink ink) { return colours[static_cast<std::size_t>(ink)]; });
        Framebuffer framebuffer = open();
        framebuffer.draw(area, pixels);
        present(framebuffer, area, mode);
    }

    /// A request passes the daemon's limits, so they are kept here, a little more strictly.
    Duration offer_in(Rect area, const Frame& frame, Mode mode) override {
        const std::optional<Frame> before = glass();
        Frame after = before.value_or(Frame(size(), Ink::White));
        paste(after, frame, area.x, area.y);
        if (before == after) {
            return {};
        }
        const JsonFields status = read_json(ask(Verb::StatusJson), "the daemon's status");
        const Duration wait = std::stoi(status.at("next_full_refresh_s")) * 1s;
        if (wait > 0s) {
            const Planner planner(panel(), setup_.settings.care);
            const Mode wanted = mode == Mode::Auto ? this->mode() : mode;
            if (!before ||
                std::stoi(status.at("ghosting.worst")) >= std::stoi(status.at("ghosting.budget")) ||
                !planner.needs_no_flash(*before, after, wanted)) {
                return wait;
            }
        }
        show_in(area, frame, mode);
        return {};
    }

    std::optional<Frame> glass() override {
        listener_.while_waiting([this] { ask(Verb::Glass); });
        History history =
            decode_state(read_file(glass_path(display_.name), state_size_limit), panel(), {});
        if (!history.glass) {
            return std::nullopt;
        }
        return orient(*std::move(history.glass), inverse({rotation(), setup_.settings.mirror}));
    }

    void refresh(Rect area, Mode mode) override {
        Framebuffer framebuffer = open();
        present(framebuffer, area, mode);
    }

    void sleep() override { ask(Verb::Sleep); }

    void park() override {
        listener_.while_waiting([this] { ask(Verb::Park); });
    }

    void require(Mode mode) override { ask(Verb::Require, std::string(name_of(mode))); }
    Mode mode() override { return mode_named(ask(Verb::Mode)).value_or(Mode::Auto); }
    void set_mode(Mode mode) override { ask(Verb::Mode, std::string(name_of(mode))); }

    void load_waveform(const WaveformFile& file) override { ask(Verb::Waveform, file.text); }
    void clean_next() override { ask(Verb::Clean); }
    std::string status(bool json) override { return ask(json ? Verb::StatusJson : Verb::Status); }

    std::string take_measurements() override { return ask(Verb::Measurements); }

    void finish() override {}

private:
    std::string ask(Verb verb, std::string text = {}) const {
        return ask_daemon(socket_path(display_.name), {verb, std::move(text)},
                          needs_panel(verb) ? longest_wait() : 10s);
    }

    /// For words about a refresh. The kernel has its result even if the daemon has ended since.
    std::string ask_if_running(Verb verb) const {
        try {
            return ask(verb);
        } catch (const Error&) {
            return {};
        }
    }

    /// Makes sure of the daemon first, so that a failed command leaves no picture waiting for it.
    Framebuffer open() const {
        ask(Verb::Mode);
        return Framebuffer(display_.name);
    }

    /// A refresh that is under way, then ours, each with a clean pass.
    Duration longest_wait() const {
        const Settings& settings = setup_.settings;
        const Duration interval = Planner(panel(), settings.care).interval();
        return 4 * settings.timing.refresh_limit_of(panel()) +
               (settings.care.strict ? interval : 0s) + 10s;
    }

    void present(Framebuffer& framebuffer, Rect area, Mode mode) const {
        const std::uint64_t marker = framebuffer.refresh(area, mode);
        try {
            const auto limit = std::chrono::ceil<std::chrono::milliseconds>(longest_wait());
            listener_.while_waiting([&] { framebuffer.wait(marker, limit); });
        } catch (const Error&) {
            // The kernel passes on only an errno. The daemon has the cause in words.
            if (const std::string cause = ask_if_running(Verb::Failure); !cause.empty()) {
                fail("{}", cause);
            }
            throw;
        }
        if (const std::string note = ask_if_running(Verb::Note); !note.empty()) {
            listener_.warn(note);
        }
    }

    DisplayInfo display_;
    Setup setup_;
    Listener listener_;
    DotFile dots_;
};

}  // namespace

std::unique_ptr<Target> open_daemon_target(const std::string& display, Listener listener) {
    return std::make_unique<DaemonTarget>(find_display(display), std::move(listener));
}

}  // namespace epd
