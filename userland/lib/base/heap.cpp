// SPDX-License-Identifier: MIT
#include "base/heap.hpp"

#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

#include <memory>

namespace epd {

void keep_freed_memory() {
#ifdef M_MMAP_THRESHOLD
    constexpr int large = 8 << 20;
    ::mallopt(M_MMAP_THRESHOLD, large);
    ::mallopt(M_TRIM_THRESHOLD, 2 * large);
#endif
}

void return_freed_memory() {
#ifdef M_MMAP_THRESHOLD
    ::mallopt(M_MMAP_THRESHOLD, 64 << 10);
    ::mallopt(M_ARENA_MAX, 1);
#endif
}

void fetch_pages([[maybe_unused]] void* block, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_POPULATE_WRITE
    constexpr std::size_t large = 512 << 10;
    static const auto page = static_cast<std::size_t>(::sysconf(_SC_PAGESIZE));
    if (bytes >= large && std::align(page, page, block, bytes) != nullptr) {
        ::madvise(block, bytes / page * page, MADV_POPULATE_WRITE);
    }
#endif
}

}  // namespace epd
