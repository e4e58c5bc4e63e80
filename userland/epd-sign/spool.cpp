// SPDX-License-Identifier: MIT
#include "epd-sign/spool.hpp"

#include <sys/mman.h>
#include <zlib.h>

#include "base/error.hpp"

namespace epd::sign {

std::string crc_of(std::string_view bytes) {
    return formatted("{:08x}",
                     ::crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()));
}

Spool::Spool() : file_(::memfd_create("picture", MFD_CLOEXEC)) {
    if (!file_) {
        fail_errno("cannot make room for a picture");
    }
}

void Spool::append(std::string_view bytes) {
    if (::write(file_.get(), bytes.data(), bytes.size()) != std::ssize(bytes)) {
        fail_errno("cannot make room for a picture");
    }
    size_ += bytes.size();
}

std::string Spool::path() const {
    return formatted("/proc/self/fd/{}", file_.get());
}

}  // namespace epd::sign
