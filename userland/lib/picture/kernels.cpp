// SPDX-License-Identifier: MIT
#include "picture/kernels.hpp"

#include <sys/auxv.h>

#include <vector>

// Highway's own dispatch is not used. Its shared library times the clock for several milliseconds
// whenever a program starts (1.0.3), and cannot add NEON to a build for ARMv6.

namespace epd {

extern const Kernels scalar_kernels;
extern const Kernels ssse3_kernels;
extern const Kernels avx2_kernels;
extern const Kernels neon_kernels;

std::span<const Kernels* const> usable_kernels() {
    static const std::vector<const Kernels*> usable = [] {
        std::vector<const Kernels*> found;
#if defined(__x86_64__)
        if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2") &&
            __builtin_cpu_supports("fma")) {
            found.push_back(&avx2_kernels);
        }
#ifdef EPD_SSSE3
        if (__builtin_cpu_supports("ssse3")) {
            found.push_back(&ssse3_kernels);
        }
#endif
#elif defined(__aarch64__)
        found.push_back(&neon_kernels);
#elif defined(__arm__) && defined(__ARM_FP)
        constexpr unsigned long needed = HWCAP_ARM_NEON | HWCAP_ARM_VFPv4;
        if ((::getauxval(AT_HWCAP) & needed) == needed) {
            found.push_back(&neon_kernels);
        }
#endif
        found.push_back(&scalar_kernels);
        return found;
    }();
    return usable;
}

}  // namespace epd
