// SPDX-License-Identifier: MIT
#include "image/memory.hpp"

#include <sys/resource.h>

#include <algorithm>
#include <cstdlib>
#include <optional>

#include "base/error.hpp"
#include "base/file.hpp"

namespace epd {
namespace {

/// What follows `key` on the line of a file that starts with it.
std::string field(const std::filesystem::path& path, const std::string& key) {
    try {
        const std::string text = formatted("\n{}", read_file(path, 64 << 10));
        const std::size_t line = text.find(formatted("\n{}", key));
        const std::size_t start = line + 1 + key.size();
        return line == std::string::npos ? "" : text.substr(start, text.find('\n', start) - start);
    } catch (const Error&) {
        return "";
    }
}

std::optional<std::uint64_t> number(const std::filesystem::path& path, const std::string& key) {
    const std::string text = field(path, key);
    char* end = nullptr;
    const std::uint64_t value = std::strtoull(text.c_str(), &end, 10);
    return end == text.c_str() ? std::nullopt : std::optional(value);
}

}  // namespace

std::uint64_t available_memory(const std::filesystem::path& root) {
    std::uint64_t least = PTRDIFF_MAX;
    if (const auto kibibytes = number(root / "proc/meminfo", "MemAvailable:")) {
        least = std::min(least, *kibibytes << 10);
    }
    for (std::filesystem::path group = field(root / "proc/self/cgroup", "0::/");;
         group = group.parent_path()) {
        const auto folder = root / "sys/fs/cgroup" / group;
        if (const auto most = number(folder / "memory.max", "")) {
            const std::uint64_t used = number(folder / "memory.stat", "anon ").value_or(0);
            least = std::min(least, *most - std::min(*most, used));
        }
        if (!group.has_relative_path()) {
            break;
        }
    }
    rlimit limit{};
    return ::getrlimit(RLIMIT_AS, &limit) == 0 ? std::min<std::uint64_t>(least, limit.rlim_cur)
                                               : least;
}

}  // namespace epd
