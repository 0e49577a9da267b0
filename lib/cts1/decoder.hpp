#pragma once

#include "cts1/chunks.hpp"
#include "cts1/crc_judge.hpp"

namespace groundpipe::cts1 {

enum class CrcPolicy { automatic, require, none };

struct DecoderOptions {
    CrcPolicy crc = CrcPolicy::automatic;
    /// Worked out from the stream if not given.
    std::optional<Layout> layout;
};

/// Turns each packet into one record. A response of several parts comes part by part: see Reassembler.
class Decoder {
public:
    explicit Decoder(const DecoderOptions& options = {}) : policy_(options.crc), chunks_(options.layout) {}

    [[nodiscard]] Record decode(ByteView packet, const Origin& origin);

private:
    void read_body(ByteView payload, ByteView packet, Record& record);

    CrcPolicy policy_;
    CrcJudge judge_;
    ChunkReader chunks_;
};

}  // namespace groundpipe::cts1
