// What tlm-decode's records say about files.
#pragma once

#include <variant>

#include "base/json_reader.hpp"
#include "pass/files/download.hpp"

namespace groundpipe::pass {

struct Chunk {
    std::uint64_t offset = 0;
    Bytes data;
    cts1::Layout layout = cts1::Layout::offset;
};

/// The response that starts a download. Only the blob's names the file.
struct Opening {
    std::string name;
    std::optional<std::uint64_t> size;
    std::string sha256;  ///< Empty unless the whole file was asked for.
    Range range{0, max_file_size};
    /// The response lost a part. tlm-decode holds such a one back, so it does not stand before its chunks.
    bool late = false;
    /// The hash is cut short, or may be of a range. As in Claim.
    std::string uncertain_sha256;
    bool match_only = false;
    /// Of `range`, if that is only part of the file.
    std::string range_sha256;
};

/// The log line that ends one.
struct Closing {
    std::string name;
    std::uint64_t length = 0;
};

/// From a live beacon: the start of the hash of the path being sent.
struct NameHash {
    std::string hex;
};

using Evidence = std::variant<std::monostate, Chunk, Opening, Closing, Claim, NameHash>;

/// Throws InputError for a malformed chunk, or a size or offset past max_file_size.
[[nodiscard]] Evidence read_evidence(const JsonValue& record);

}  // namespace groundpipe::pass
