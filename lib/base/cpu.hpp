// Instruction sets are chosen at run time, so that one binary serves every machine of its architecture.
#pragma once

namespace groundpipe::cpu {

#if defined(__x86_64__)
inline const bool has_avx2 = (__builtin_cpu_init(), __builtin_cpu_supports("avx2") != 0);
inline const bool has_sse42 = (__builtin_cpu_init(), __builtin_cpu_supports("sse4.2") != 0);
#endif

}  // namespace groundpipe::cpu
