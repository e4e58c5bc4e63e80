// SPDX-License-Identifier: MIT
#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

#include "base/fd.hpp"

namespace epd {

/// The whole of a file. One longer than `limit` bytes is refused without being read to its end.
std::string read_file(const std::filesystem::path& path, std::size_t limit);

/// Replaces a file so that a reader, or a power cut, finds the old content or the new.
void replace_file(const std::filesystem::path& path, std::string_view content, mode_t mode = 0666);

/// As replace_file(), for a path that the user named: a link is followed, and a device or a pipe is
/// written to and not replaced.
void write_output(const std::filesystem::path& path, std::string_view content);

/// Makes the creation or removal of `path` survive a power cut.
void sync_parent(const std::filesystem::path& path);

/// Opens a device node. A refusal names the group that the user must join.
Fd open_device(const std::filesystem::path& path, int flags);

/// "cannot open PATH: permission denied; join the group ...", for anything with a path.
[[noreturn]] void fail_permission(const std::filesystem::path& path);

}  // namespace epd
