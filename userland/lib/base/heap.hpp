// SPDX-License-Identifier: MIT
#pragma once

#include <malloc.h>

namespace epd {

/// For a program that ends soon: a picture's buffers then reuse each other's pages, which are slow
/// to get from the kernel.
inline void keep_freed_memory() {
#ifdef M_MMAP_THRESHOLD
    constexpr int large = 8 << 20;
    ::mallopt(M_MMAP_THRESHOLD, large);
    ::mallopt(M_TRIM_THRESHOLD, 2 * large);
#endif
}

}  // namespace epd
