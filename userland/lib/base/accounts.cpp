// SPDX-License-Identifier: MIT
#include "base/accounts.hpp"

#include <grp.h>
#include <pwd.h>

#include <cstdio>
#include <memory>

namespace epd {
namespace {

using Database = std::unique_ptr<FILE, int (*)(FILE*)>;

}  // namespace

std::string group_name(gid_t id) {
    const Database file(std::fopen("/etc/group", "re"), std::fclose);
    while (const group* entry = file ? ::fgetgrent(file.get()) : nullptr) {
        if (entry->gr_gid == id) {
            return entry->gr_name;
        }
    }
    return {};
}

std::optional<uid_t> user_id(const std::string& name) {
    const Database file(std::fopen("/etc/passwd", "re"), std::fclose);
    while (const passwd* entry = file ? ::fgetpwent(file.get()) : nullptr) {
        if (entry->pw_name == name) {
            return entry->pw_uid;
        }
    }
    return std::nullopt;
}

}  // namespace epd
