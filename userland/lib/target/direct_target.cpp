// SPDX-License-Identifier: MIT
#include "target/direct_target.hpp"

#include "base/callback.hpp"
#include "base/error.hpp"
#include "control/status.hpp"
#include "panel/vcom.hpp"
#include "target/rig.hpp"
#include "target/signals.hpp"

namespace epd {
namespace {

class DirectTarget final : public Target {
public:
    DirectTarget(const TargetOptions& options, Listener listener)
        : stay_awake_(options.stay_awake),
          listener_(std::move(listener)),
          setup_(setup_of(options)),
          rig_(options.emulate.empty()
                   ? Rig(setup_, clock_, options.trace, listener_.warn)
                   : Rig(setup_, options.emulate, options.faults, listener_.warn)),
          engine_(rig_.engine()),
          dots_(setup_.settings.save_state && !rig_.state_path().empty()
                    ? rig_.state_path().replace_extension("dots")
                    : "") {}

    const Panel& panel() const override { return engine_.panel(); }
    const UserSettings& settings() const override { return setup_.settings; }
    DotFile& dots() override { return dots_; }
    Size size() const override { return panel().size; }

    Rotation rotation() const override { return Rotation::None; }

    void show_in(Rect area, const Frame& frame, Mode mode) override {
        drive([&] { engine_.show_now(native(area, frame), mode); });
    }

    Duration offer_in(Rect area, const Frame& frame, Mode mode) override {
        Clock& clock = rig_.clock_after(clock_.now() - std::exchange(last_offer_, clock_.now()));
        std::optional<Time> later;
        drive([&] { later = engine_.show(native(area, frame), {.mode = engine_.resolve(mode)}); });
        return later ? std::max<Duration>(*later - clock.now(), 1ms) : 0s;
    }

    std::optional<Frame> glass() override {
        const auto& native = engine_.history().glass;
        return native ? std::optional(orient(*native, {.mirror = engine_.settings().mirror}))
                      : std::nullopt;
    }

    /// Nothing can have been drawn here, so all that a refresh can mean is the same picture again.
    void refresh(Rect, Mode mode) override {
        drive([&] { engine_.redraw(mode); });
    }

    void sleep() override {
        drive([this] { engine_.sleep(); });
    }
    void park() override {
        drive([this] { engine_.park(); });
    }

    void require(Mode mode) override { require_mode(panel(), mode); }
    Mode mode() override { return engine_.history().mode; }
    void set_mode(Mode mode) override {
        const UserSettings& settings = setup_.settings;
        if (settings.mode.value_or(mode) != mode) {
            fail("{} sets the mode for every command; change it there", settings.places.at("mode"));
        }
        if (!settings.save_state && !settings.mode) {
            fail("with save_state = false a mode cannot be kept; set `mode` in the settings");
        }
        engine_.set_mode(mode);
    }
    void load_waveform(const WaveformFile& file) override { engine_.install(file.waveform); }
    void clean_next() override { engine_.clean_next(); }

    std::string status(bool json) override {
        return json ? status_json(engine_, {}) : status_text(engine_, {});
    }

    std::string take_measurements() override {
        return measurements_text(engine_.take_measurements());
    }

    void finish() override {
        const HeldSignals held;
        rig_.finish();
    }

private:
    Frame native(Rect area, const Frame& frame) {
        return orient(area == whole(size()) ? frame : glass_with(area, frame),
                      {.mirror = engine_.settings().mirror});
    }

    void drive(Callback<void()> action) {
        const HeldSignals held;
        listener_.while_waiting([&] {
            action();
            if (stay_awake_) {
                engine_.power_off();
            } else {
                engine_.finish();
            }
        });
        if (stay_awake_) {
            rig_.publish();
        }
    }

    bool stay_awake_;
    Listener listener_;
    Setup setup_;
    InterruptibleClock clock_;
    Time last_offer_ = clock_.now();
    Rig rig_;
    Engine& engine_;
    DotFile dots_;
};

}  // namespace

Setup setup_of(const TargetOptions& options) {
    const bool emulated = !options.emulate.empty();
    Setup setup = emulated ? find_emulated_setup(options.panel)
                           : find_wired_setup(options.panel, options.wiring);
    set_vcom(setup.panel, options.vcom);
    if (!options.temperature.empty()) {
        setup.wiring.can_read |= emulated;
        choose_thermometer(setup, parse_thermometer(options.temperature, 0));
    }
    return setup;
}

std::unique_ptr<Target> open_direct_target(const TargetOptions& options, Listener listener) {
    return std::make_unique<DirectTarget>(options, std::move(listener));
}

}  // namespace epd
