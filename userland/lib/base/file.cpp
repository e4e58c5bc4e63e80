// SPDX-License-Identifier: MIT
#include "base/file.hpp"

#include <fcntl.h>
#include <sys/stat.h>

#include <array>

#include "base/accounts.hpp"
#include "base/error.hpp"

namespace epd {
namespace {

bool write_all(const Fd& file, std::string_view content) {
    while (!content.empty()) {
        const ssize_t written = ::write(file.get(), content.data(), content.size());
        if (written < 0 && errno != EINTR) {
            return false;
        }
        content.remove_prefix(written < 0 ? 0 : written);
    }
    return true;
}

}  // namespace

std::string read_file(const std::filesystem::path& path, std::size_t limit) {
    const Fd file(::open(path.c_str(), O_RDONLY | O_CLOEXEC));
    if (!file) {
        fail_errno("cannot open {}", path.string());
    }
    std::string content;
    std::array<char, 16384> block;
    while (const ssize_t count = ::read(file.get(), block.data(), block.size())) {
        if (count < 0 && errno != EINTR) {
            fail_errno("cannot read {}", path.string());
        }
        content.append(block.data(), count < 0 ? 0 : count);
        if (content.size() > limit) {
            fail("{} is larger than the limit of {} KiB", path.string(), limit / 1024);
        }
    }
    return content;
}

void replace_file(const std::filesystem::path& path, std::string_view content, mode_t mode) {
    // One name for the draft, so that killed writers cannot fill the folder with theirs.
    const std::string draft = path.string() + ".new";
    ::unlink(draft.c_str());
    const Fd file(::open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode));
    if (!file || !write_all(file, content) || ::fsync(file.get()) != 0 ||
        ::rename(draft.c_str(), path.c_str()) != 0) {
        const int cause = errno;
        ::unlink(draft.c_str());
        errno = cause;
        fail_errno("cannot write {}", path.string());
    }
    sync_parent(path);
}

void write_output(const std::filesystem::path& path, std::string_view content) {
    std::error_code error;
    const auto status = std::filesystem::symlink_status(path, error);
    if (!std::filesystem::exists(status) || std::filesystem::is_regular_file(status)) {
        replace_file(path, content);
        return;
    }
    const Fd file(::open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666));
    if (!file || !write_all(file, content)) {
        fail_errno("cannot write {}", path.string());
    }
}

void sync_parent(const std::filesystem::path& path) {
    const auto folder = std::filesystem::absolute(path).parent_path();
    const Fd handle(::open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
    // Some file systems cannot sync a folder, and say so with EINVAL.
    if (handle && ::fsync(handle.get()) != 0 && errno != EINVAL) {
        fail_errno("cannot write {}", folder.string());
    }
}

Fd open_device(const std::filesystem::path& path, int flags) {
    Fd device(::open(path.c_str(), flags | O_CLOEXEC));
    if (!device && errno == EACCES) {
        fail_permission(path);
    }
    if (!device) {
        fail_errno("cannot open {}", path.string());
    }
    return device;
}

void fail_permission(const std::filesystem::path& path) {
    struct stat status{};
    const bool shared = ::stat(path.c_str(), &status) == 0 && status.st_gid != 0;
    const std::string group = shared ? group_name(status.st_gid) : "";
    if (group.empty()) {
        fail("cannot open {}: permission denied; run as root, or give it a group with a udev rule",
             path.string());
    }
    fail(
        "cannot open {0}: permission denied; join the group {1} (sudo usermod -aG {1} $USER) and "
        "log in again",
        path.string(), group);
}

}  // namespace epd
