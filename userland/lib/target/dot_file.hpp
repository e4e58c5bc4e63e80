// SPDX-License-Identifier: MIT
#pragma once

#include <cstdint>
#include <filesystem>
#include <vector>

namespace epd {

/// Keeps the digests of a DotMemory for the next command. It is a cache: to lose it costs one
/// larger refresh, so no failure is reported.
class DotFile {
public:
    /// With an empty path they last only as long as this does.
    explicit DotFile(std::filesystem::path path) : path_(std::move(path)) {}

    const std::vector<std::uint32_t>& load();
    void save(std::vector<std::uint32_t> digests);

private:
    std::filesystem::path path_;
    std::vector<std::uint32_t> digests_;
};

}  // namespace epd
