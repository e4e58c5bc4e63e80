// SPDX-License-Identifier: MIT
#pragma once

#include <cstdlib>
#include <filesystem>
#include <string>

#include "base/error.hpp"

namespace epd::test {

/// The message of the Error that `action` throws, or "no error".
template <typename Action>
std::string error_of(Action action) {
    try {
        action();
    } catch (const Error& error) {
        return error.what();
    }
    return "no error";
}

/// What the tests' IT8951 panels have printed on their cables.
inline constexpr int test_vcom = 1530;

/// Under the sanitizers, which look for faults of the code and not of the data, fewer panels do.
inline bool is_brief() {
    return std::getenv("EPD_BRIEF") != nullptr;
}

/// The reference material beside the checkout. A test that needs it skips when it is missing.
inline std::filesystem::path shared_folder() {
    return std::filesystem::path(EPD_SOURCE_DIR) / ".." / "shared";
}

/// A new empty folder that is removed with its owner.
class ScratchFolder {
public:
    ScratchFolder() {
        std::string name = std::filesystem::temp_directory_path() / "epd-test-XXXXXX";
        if (::mkdtemp(name.data()) == nullptr) {
            fail_errno("cannot create {}", name);
        }
        path_ = name;
    }
    ScratchFolder(const ScratchFolder&) = delete;
    ScratchFolder& operator=(const ScratchFolder&) = delete;
    ~ScratchFolder() {
        std::error_code ignored;
        std::filesystem::remove_all(path_, ignored);
    }

    const std::filesystem::path& path() const { return path_; }
    std::filesystem::path operator/(const std::string& name) const { return path_ / name; }

private:
    std::filesystem::path path_;
};

}  // namespace epd::test
