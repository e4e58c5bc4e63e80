# SPDX-License-Identifier: MIT
epd_layer(picture HOT APART colour_table.cpp flat.cpp gamut.cpp mixer.cpp search.cpp USES base)

# Only Highway's headers are used; kernels.cpp says why.
find_path(HIGHWAY_INCLUDE_DIR hwy/highway.h REQUIRED)

# picture_kernels(NAME FLAGS...): the inner loops for one instruction set.
function(picture_kernels name)
  add_library(epd_kernels_${name} OBJECT vector/kernels.cpp)
  target_link_libraries(epd_kernels_${name} PRIVATE epd_base)
  target_include_directories(epd_kernels_${name} SYSTEM PRIVATE ${HIGHWAY_INCLUDE_DIR})
  target_compile_definitions(epd_kernels_${name} PRIVATE EPD_KERNELS=${name}_kernels EPD_BUILD=${name}
                             EPD_KERNELS_NAME="${name}" HWY_IS_DEBUG_BUILD=0 HWY_DISABLE_PCLMUL_AES)
  target_compile_options(epd_kernels_${name} PRIVATE -O3 ${ARGN})
  target_sources(epd_picture PRIVATE $<TARGET_OBJECTS:epd_kernels_${name}>)
endfunction()

# The compiler is asked, since a 32-bit Raspberry Pi OS often runs on a 64-bit kernel.
separate_arguments(flags NATIVE_COMMAND "${CMAKE_CXX_FLAGS}")
execute_process(COMMAND ${CMAKE_CXX_COMPILER} ${flags} -dM -E -x c++ /dev/null OUTPUT_VARIABLE macros
                COMMAND_ERROR_IS_FATAL ANY)

# The compiler adds no vectors of its own, so that on any machine this times what a Pi Zero runs.
picture_kernels(scalar -DHWY_COMPILE_ONLY_SCALAR -fno-tree-vectorize)
if(macros MATCHES "#define __x86_64__ ")
  if(EPD_TESTS)
    # It has NEON's width, and so stands in for that in the tests and benchmarks.
    picture_kernels(ssse3 -DHWY_COMPILE_ONLY_STATIC -mssse3)
    target_compile_options(epd_picture PRIVATE -DEPD_SSSE3)
  endif()
  picture_kernels(avx2 -DHWY_COMPILE_ONLY_STATIC -march=haswell -mtune=generic)
elseif(macros MATCHES "#define __aarch64__ ")
  # Highway 1.0 marks its functions +crypto, so their callers must be. No such instruction is used.
  picture_kernels(neon -DHWY_COMPILE_ONLY_STATIC -march=armv8-a+crypto)
elseif(macros MATCHES "#define __ARM_FP ")
  picture_kernels(neon -DHWY_COMPILE_ONLY_STATIC -march=armv7-a -mfpu=neon-vfpv4
                  -mfp16-format=ieee)
endif()
