// SPDX-License-Identifier: MIT
#pragma once

#include <csetjmp>
#include <exception>

namespace epd {

/// Carries an exception out of a C library's callback. It cannot simply be thrown through: on
/// 32-bit ARM, C code has no unwind tables.
class Escape {
public:
    /// Calls into the library. `call` must hold no object that has a destructor.
    template <typename Call>
    void around(Call call) {
        if (setjmp(point_) != 0) {
            std::rethrow_exception(error_);
        }
        call();
    }

    /// For the body of a callback: what `body` throws comes out of around().
    template <typename Body>
    void inside(Body body) {
        try {
            body();
            return;
        } catch (...) {
            error_ = std::current_exception();
        }
        std::longjmp(point_, 1);
    }

private:
    std::jmp_buf point_{};
    std::exception_ptr error_;
};

}  // namespace epd
