# SPDX-License-Identifier: MIT
epd_layer(picture HOT USES base)

# Only Highway's headers are used; kernels.cpp says why.
find_path(HIGHWAY_INCLUDE_DIR hwy/highway.h REQUIRED)

# picture_kernels(NAME FLAGS...): the inner loops for one instruction set.
function(picture_kernels name)
  add_library(epd_kernels_${name} OBJECT vector/kernels.cpp)
  target_link_libraries(epd_kernels_${name} PRIVATE epd_base)
  target_include_directories(epd_kernels_${name} SYSTEM PRIVATE ${HIGHWAY_INCLUDE_DIR})
  target_compile_definitions(epd_kernels_${name} PRIVATE EPD_KERNELS=${name}_kernels
                             EPD_KERNELS_NAME="${name}" HWY_IS_DEBUG_BUILD=0 HWY_DISABLE_PCLMUL_AES)
  target_compile_options(epd_kernels_${name} PRIVATE -O3 ${ARGN})
  target_sources(epd_picture PRIVATE $<TARGET_OBJECTS:epd_kernels_${name}>)
endfunction()

# The compiler is asked, since a 32-bit Raspberry Pi OS often runs on a 64-bit kernel.
include(CheckCXXSymbolExists)
check_cxx_symbol_exists(__x86_64__ "" EPD_X86_64)
check_cxx_symbol_exists(__aarch64__ "" EPD_ARM64)
check_cxx_symbol_exists(__ARM_FP "" EPD_ARM_WITH_FPU)

picture_kernels(scalar -DHWY_COMPILE_ONLY_SCALAR)
if(EPD_X86_64)
  picture_kernels(ssse3 -DHWY_COMPILE_ONLY_STATIC -mssse3)
  picture_kernels(avx2 -DHWY_COMPILE_ONLY_STATIC -march=haswell -mtune=generic)
elseif(EPD_ARM64)
  # Highway 1.0 marks its functions +crypto, so their callers must be. No such instruction is used.
  picture_kernels(neon -DHWY_COMPILE_ONLY_STATIC -march=armv8-a+crypto)
elseif(EPD_ARM_WITH_FPU)
  picture_kernels(neon -DHWY_COMPILE_ONLY_STATIC -march=armv7-a -mfpu=neon-vfpv4
                  -mfp16-format=ieee)
endif()
