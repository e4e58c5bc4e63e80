// SPDX-License-Identifier: MIT
#include "epdd/console.hpp"

#include <fcntl.h>
#include <linux/fb.h>
#include <linux/vt.h>
#include <sys/ioctl.h>

#include "base/error.hpp"
#include "base/file.hpp"
#include "base/ranges.hpp"
#include "framebuffer/displays.hpp"

namespace epd {

void take_console() {
    const std::vector<DisplayInfo> displays = find_displays();
    const auto display = ranges::find_if(
        displays, [](const DisplayInfo& found) { return found.console && !found.fbdev.empty(); });
    if (display == displays.end()) {
        return;
    }
    constexpr std::string_view prefix = "fb";
    const auto number = std::stoul(display->fbdev.filename().string().substr(prefix.size()));
    const Fd fbdev = open_device(display->fbdev, O_RDONLY);
    for (__u32 console = MIN_NR_CONSOLES; console <= MAX_NR_CONSOLES; ++console) {
        fb_con2fbmap map{console, static_cast<__u32>(number)};
        if (::ioctl(fbdev.get(), FBIOPUT_CON2FBMAP, &map) != 0) {
            fail_errno("cannot move console {} to {}", console, display->fbdev.string());
        }
    }
}

}  // namespace epd
