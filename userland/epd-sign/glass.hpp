// SPDX-License-Identifier: MIT
#pragma once

#include <memory>

#include "base/callback.hpp"
#include "base/json.hpp"
#include "epd-sign/options.hpp"
#include "epd-sign/spool.hpp"
#include "epd/epd.h"

namespace epd::sign {

/// The screen, through the public library.
class Glass {
public:
    explicit Glass(const Options& options);

    // Each of these returns zero once the glass has it, or else how long the panel's care makes it
    // wait. A PictureError means that another picture may do.
    Duration offer_file(const std::string& path);
    /// `name` is for errors.
    Duration offer(const Spool& picture, const std::string& name);
    Duration offer_text(const std::string& words);

    /// Deep sleep, unless that is a daemon's business.
    void rest();
    /// Fails if the panel cannot be put to sleep.
    void close();

    /// Of what the glass is known to show, or empty.
    std::string digest();
    const epd_info& info() const { return *epd_get_info(screen_.get()); }

private:
    Duration try_to(Callback<int(const epd_show_options&)> show);
    JsonFields status();

    const Options& options_;
    std::unique_ptr<epd_screen, int (*)(epd_screen*)> screen_{nullptr, epd_close};
    std::string last_warnings_;
};

}  // namespace epd::sign
