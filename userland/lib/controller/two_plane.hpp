// SPDX-License-Identifier: MIT
#pragma once

#include <vector>

#include "base/callback.hpp"
#include "controller/command_controller.hpp"

namespace epd {

/// A chip with two one-bit RAMs, which a partial refresh reads as the old frame and the new.
///
/// Whether such a chip copies or swaps its RAMs after a refresh is not established, nor whether
/// they survive a reset. So both are written before they are first relied on, and both are written
/// again wherever a partial refresh changed them.
class TwoPlaneController : public CommandController {
public:
    void show(const Frame& frame) override;
    void show_changes(const Frame& glass, const Frame& frame,
                      std::span<const Rect> changes) override;

protected:
    using CommandController::CommandController;

    /// The bit of a Recipe's codes that each RAM takes.
    enum class Plane { New = 0, Old = 1 };

    /// What a partial refresh must drive in order to reach all of `windows`.
    virtual Rect reach(std::span<const Rect> windows) const = 0;
    /// Directs the writes and the refresh that follow to a byte-aligned window within the chip's
    /// extent(), or to all of that.
    virtual void select(std::optional<Rect> window) = 0;
    virtual void write(Plane plane, ByteSpan bytes) = 0;
    virtual void refresh(Rect area) = 0;
    /// Whether the chip has been told to copy the new frame to the old after a refresh.
    virtual bool copies_new_frame() const { return false; }

    /// The glass, widened to whole bytes.
    Rect all_glass() const;
    /// Likewise the part of it that the addressed chip drives.
    Rect extent() const;
    void forget_ram() { mirrored_ = {}; }
    /// The least window that the chip takes for a change.
    Rect fit(Rect change) const;
    Bytes pack(const Frame& frame, Rect window, int bit) const;

private:
    /// Selects each chip's part of `window` in turn, and calls `action` for it.
    void in_each_part(Rect window, Callback<void(Rect)> action);
    void write_both(const Frame& frame, Rect window);

    /// Where both RAMs hold what is on the glass.
    Rect mirrored_;
};

}  // namespace epd
