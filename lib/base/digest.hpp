// Hashes and base64, through OpenSSL.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <string>

#include "base/bytes.hpp"

namespace groundpipe {

using Sha256Digest = std::array<std::uint8_t, 32>;
using Sha1Digest = std::array<std::uint8_t, 20>;

class Sha256 {
public:
    Sha256();
    ~Sha256();

    Sha256& update(ByteView bytes);
    /// Returns the digest and starts afresh.
    [[nodiscard]] Sha256Digest finish();

private:
    struct State;
    std::unique_ptr<State> state_;
};

/// SHA-256 of `first` followed by `second`.
[[nodiscard]] Sha256Digest sha256(ByteView first, ByteView second = {});
[[nodiscard]] Sha1Digest sha1(ByteView bytes);
[[nodiscard]] Sha1Digest hmac_sha1(ByteView key, ByteView bytes);

/// Takes a time that does not depend on where the two differ.
[[nodiscard]] bool equal_in_constant_time(ByteView a, ByteView b);

/// Standard alphabet, padded.
[[nodiscard]] std::string to_base64(ByteView bytes);
/// Padded, in the standard or the URL alphabet.
[[nodiscard]] std::optional<Bytes> parse_base64(std::string_view text);

}  // namespace groundpipe
