// SPDX-License-Identifier: MIT
#pragma once

#include <cstddef>

namespace epd {

/// For a program that ends soon: a picture's buffers then reuse each other's pages, which are slow
/// to get from the kernel.
void keep_freed_memory();
/// The opposite, for a program that runs for long and seldom works.
void return_freed_memory();

/// Gets a large block's pages in one call, and not by a fault for each. It is only a hint.
void fetch_pages(void* block, std::size_t bytes);

}  // namespace epd
