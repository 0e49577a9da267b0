// Instruction sets are chosen at run time, so that one binary serves every machine of its architecture.
#pragma once

#if defined(__aarch64__)
#include <sys/auxv.h>
#endif

namespace groundpipe::cpu {

#if defined(__x86_64__)
inline const bool has_avx2 = (__builtin_cpu_init(), __builtin_cpu_supports("avx2") != 0);
inline const bool has_sse42 = (__builtin_cpu_init(), __builtin_cpu_supports("sse4.2") != 0);
#elif defined(__aarch64__)
inline const bool has_crc32 = (::getauxval(AT_HWCAP) & HWCAP_CRC32) != 0;
#endif

}  // namespace groundpipe::cpu
