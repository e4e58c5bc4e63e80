// SPDX-License-Identifier: MIT
#include "image/input.hpp"

#include <fcntl.h>

#include <algorithm>

#include "base/error.hpp"
#include "base/ranges.hpp"

namespace epd {

Input::Input(const std::filesystem::path& path)
    : name_(path == "-" ? "standard input" : path.string()),
      file_(path == "-" ? ::fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                        : ::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NOCTTY)),
      buffer_(64 << 10) {
    if (!file_) {
        fail_errno("cannot open {}", name_);
    }
    if (::isatty(file_.get()) != 0) {
        fail("{} is a terminal; name a picture file, or pipe one in", name_);
    }
}

Input::Input(ByteSpan content, std::string name)
    : name_(std::move(name)), buffer_(content.begin(), content.end()), end_(content.size()) {}

bool Input::read_more() {
    if (!file_) {
        return false;
    }
    std::memmove(buffer_.data(), buffer_.data() + next_, end_ - next_);
    passed_ += next_;
    end_ -= std::exchange(next_, 0);
    ssize_t count = 0;
    while ((count = ::read(file_.get(), buffer_.data() + end_, buffer_.size() - end_)) < 0) {
        if (errno != EINTR) {
            fail_errno("cannot read {}", name_);
        }
    }
    end_ += count;
    return count > 0;
}

std::string_view Input::peek(std::size_t count) {
    while (end_ - next_ < count && read_more()) {
    }
    return {reinterpret_cast<const char*>(buffer_.data()) + next_, std::min(count, end_ - next_)};
}

bool Input::rewind() {
    if (passed_ > 0) {
        if (::lseek(file_.get(), -static_cast<off_t>(passed_ + end_), SEEK_CUR) < 0) {
            return false;
        }
        passed_ = end_ = 0;
    }
    next_ = 0;
    return true;
}

ByteSpan Input::take(std::size_t most) {
    if (next_ == end_ && !read_more()) {
        fail_truncated();
    }
    const ByteSpan taken(buffer_.data() + next_, std::min(most, end_ - next_));
    next_ += taken.size();
    return taken;
}

void Input::read(std::span<std::uint8_t> into) {
    while (!into.empty()) {
        const ByteSpan part = take(into.size());
        ranges::copy(part, into.begin());
        into = into.subspan(part.size());
    }
}

void Input::skip(std::uint64_t count) {
    while (count > 0) {
        count -= take(std::min<std::uint64_t>(count, SIZE_MAX)).size();
    }
}

Bytes Input::read_rest(std::size_t most) {
    Bytes rest;
    while (!peek(1).empty()) {
        const ByteSpan part = take();
        if (rest.size() + part.size() > most) {
            fail("{} is too large: files of its kind may have {} MiB", name_, most >> 20);
        }
        rest.insert(rest.end(), part.begin(), part.end());
    }
    return rest;
}

void Input::fail_truncated() const {
    fail("{} is truncated: it ends after {} bytes; copy or download it again", name_,
         passed_ + end_);
}

void Input::fail_damaged(std::string_view how) const {
    fail("{} is damaged ({}); copy, download or export it again", name_, how);
}

void Input::fail_variant(std::string_view what) const {
    fail("{} is {}, which is not supported; save it as PNG or as an ordinary JPEG", name_, what);
}

}  // namespace epd
