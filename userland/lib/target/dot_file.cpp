// SPDX-License-Identifier: MIT
#include "target/dot_file.hpp"

#include <cstring>
#include <span>

#include "base/error.hpp"
#include "base/file.hpp"

namespace epd {

const std::vector<std::uint32_t>& DotFile::load() {
    constexpr std::size_t largest_file = 4 << 20;
    try {
        const std::string bytes = path_.empty() ? "" : read_file(path_, largest_file);
        if (bytes.size() >= sizeof(std::uint32_t)) {
            digests_.resize(bytes.size() / sizeof(std::uint32_t));
            std::memcpy(digests_.data(), bytes.data(), std::span(digests_).size_bytes());
        }
    } catch (const Error&) {  // NOLINT(bugprone-empty-catch): it is a cache
    }
    return digests_;
}

void DotFile::save(std::vector<std::uint32_t> digests) {
    if (digests == digests_) {
        return;
    }
    digests_ = std::move(digests);
    try {
        if (!path_.empty()) {
            replace_file(
                path_,
                {reinterpret_cast<const char*>(digests_.data()), std::span(digests_).size_bytes()},
                0660);
        }
    } catch (const Error&) {  // NOLINT(bugprone-empty-catch): likewise
    }
}

}  // namespace epd
