// The names of the capture formats, as options take them.
#pragma once

#include "capture/reader.hpp"
#include "cli/tool.hpp"

namespace groundpipe::cli {

[[nodiscard]] inline Choices<capture::Format> input_formats() {
    using capture::Format;
    return {{"auto", Format::automatic},       {"hex", Format::hex},         {"kiss", Format::kiss},
            {"satnogs", Format::satnogs},      {"uart", Format::uart},       {"hexdump", Format::hexdump},
            {"jsonl", Format::jsonl},          {"gateway", Format::gateway}, {"raw", Format::raw},
            {"ccsds", Format::ccsds},          {"bits", Format::bits},       {"packed-bits", Format::packed_bits},
            {"cosmos-log", Format::cosmos_log}};
}

}  // namespace groundpipe::cli
