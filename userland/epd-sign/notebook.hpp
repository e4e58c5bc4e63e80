// SPDX-License-Identifier: MIT
#pragma once

#include <filesystem>

#include "epd-sign/glass.hpp"
#include "epd-sign/trouble.hpp"

namespace epd::sign {

/// What a sign remembers from one run to the next. Without its file it still works, and forgets.
class Notebook {
public:
    Notebook(const Options& options, Glass& glass);

    /// Empty if there is none. One whose key starts with "shown " lasts only while the glass and
    /// the options are as they were when it was saved.
    std::string get(const std::string& key) const;
    void set(const std::string& key, const std::string& value);
    /// If anything has changed.
    void save();

private:
    std::string circumstances();

    const Options& options_;
    Glass& glass_;
    std::filesystem::path path_;
    JsonFields notes_;
    bool changed_ = false;
    Complaints complaints_;
};

}  // namespace epd::sign
