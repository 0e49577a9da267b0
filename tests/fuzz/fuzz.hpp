// What the fuzz targets share.
#pragma once

#include <cstdlib>

#include "base/error.hpp"
#include "base/time.hpp"

namespace groundpipe::fuzz {

using Input = std::string_view;

inline constexpr Millis now = 1'797'744'272'509;

inline void require(bool holds) {
    if (!holds) {
        std::abort();
    }
}

template <typename Step>
void attempt(Step step) {
    try {
        static_cast<void>(step());
    } catch (const Error& refusal) {
        require(*refusal.what() != '\0');
    }
}

inline unsigned take_byte(Input& input) {
    const unsigned byte = input.empty() ? 0 : static_cast<unsigned char>(input[0]);
    input.remove_prefix(input.empty() ? 0 : 1);
    return byte;
}

void fuzz_mission(Input input);
void fuzz_protocols(Input input);
void fuzz_packet_radio(Input input);
void fuzz_conditions(Input input);
void fuzz_logs(Input input);
void fuzz_plugin(Input input);
void fuzz_elements(Input input);
void fuzz_hamlib(Input input);
void fuzz_report(Input input);

}  // namespace groundpipe::fuzz
