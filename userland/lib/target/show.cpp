// SPDX-License-Identifier: MIT
#include "target/show.hpp"

#include "base/error.hpp"
#include "base/mode.hpp"
#include "refresh/planner.hpp"

namespace epd {
namespace {

/// The mode in which the waveform is the one used.
Mode mode_with_waveform(Mode asked, const WaveformFile& file) {
    const Mode mode = file.waveform.mode;
    if (asked != Mode::Auto && asked != mode) {
        throw UsageError(formatted(
            "the waveform is for {0} mode, so --mode {1} would not use it; give --mode {0}, or "
            "change `mode` in the file",
            name_of(mode), name_of(asked)));
    }
    return mode;
}

}  // namespace

Frame frame_for(Target& target, const Picture& picture, const ShowOptions& options,
                DotMemory* memory) {
    const Rect area = options.area.value_or(whole(target.size()));
    PictureOptions chosen = options.picture;
    Framing defaults = target.settings().framing;
    if (options.mounted && defaults.turn != Turn::Best) {
        defaults.turn.reset();
    }
    // The settings' fit and margin are for the whole glass.
    if (!options.area) {
        chosen.framing = chosen.framing.over(defaults);
    }
    const Mode mode = options.mode == Mode::Auto ? target.mode() : options.mode;
    return make_frame(picture, chosen, {area.width, area.height},
                      palette_for(target.panel(), chosen_inks(chosen, target.panel().inks), mode),
                      memory);
}

Duration show_picture(Target& target, const Picture& picture, const ShowOptions& options) {
    Mode mode = options.mode;
    std::optional<WaveformFile> waveform;
    if (options.waveform.empty()) {
        target.require(mode);
    } else {
        waveform = read_waveform(options.waveform);
        Panel trial = target.panel();
        install_waveform(trial, waveform->waveform);
        mode = mode_with_waveform(mode, *waveform);
    }
    DotMemory memory{.glass = [&target] { return target.glass(); }};
    if (!options.area) {
        memory.digests = target.dots().load();
    }
    ShowOptions in_mode = options;
    in_mode.mode = mode;
    const Frame frame = frame_for(target, picture, in_mode, options.area ? nullptr : &memory);

    // Only now, with the picture known to be good, is anything changed.
    if (waveform) {
        target.load_waveform(*waveform);
    }
    if (options.clean) {
        target.clean_next();
    }
    const Rect area = options.area.value_or(whole(target.size()));
    mode = options.clean && mode == Mode::Auto ? Mode::Full : mode;
    if (!options.may_defer) {
        target.show_in(area, frame, mode);
    } else if (const Duration wait = target.offer_in(area, frame, mode); wait > 0s) {
        return wait;
    }
    if (!options.area) {
        target.dots().save(std::move(memory.digests));
    }
    return {};
}

Frame known_glass(Target& target) {
    std::optional<Frame> glass = target.glass();
    if (!glass) {
        fail("what is on the glass is not known; show a picture, or clear it");
    }
    return *std::move(glass);
}

}  // namespace epd
