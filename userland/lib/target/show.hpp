// SPDX-License-Identifier: MIT
#pragma once

#include <optional>

#include "target/picture.hpp"
#include "target/target.hpp"

namespace epd {

struct ShowOptions {
    PictureOptions picture;
    Mode mode = Mode::Auto;
    /// Where on the target the picture goes, while the rest stays. It must lie inside.
    std::optional<Rect> area;
    /// A waveform's name or path, or empty.
    std::string waveform;
    bool clean = false;
    /// The degrees of the settings have gone into PictureOptions::mounting, or been overruled
    /// there.
    bool mounted = false;
    /// Go by Target::offer_in().
    bool may_defer = false;
};

/// What show_picture() would put in the options' area.
Frame frame_for(Target& target, const Picture& picture, const ShowOptions& options,
                DotMemory* memory = nullptr);

/// Returns once the picture is on the glass. A picture that cannot be read changes nothing. Nor
/// does one that is deferred, for which it returns how long to wait.
Duration show_picture(Target& target, const Picture& picture, const ShowOptions& options);

/// Fails when it is not known.
Frame known_glass(Target& target);

}  // namespace epd
