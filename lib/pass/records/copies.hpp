// Tells another station's copy of a packet from a packet that the satellite sent again.
#pragma once

#include <string>
#include <unordered_map>

#include "cts1/record.hpp"

namespace groundpipe::pass {

/// After this many, all are forgotten, so that memory is bounded and a copy is kept rather than a packet lost.
inline constexpr std::size_t max_remembered_packets = 500'000;

/// A source is one station in one file. A packet passes as often as the source that heard it most.
class CopyFinder {
public:
    void next_file() { ++file_; }
    /// Damage is never a copy.
    [[nodiscard]] bool is_copy(const cts1::Record& record);

    [[nodiscard]] std::size_t copies() const { return copies_; }
    [[nodiscard]] bool has_forgotten() const { return has_forgotten_; }

private:
    using Fingerprint = std::pair<std::uint64_t, std::uint64_t>;
    struct FirstHalf {
        std::size_t operator()(const Fingerprint& fingerprint) const noexcept { return fingerprint.first; }
    };

    std::unordered_map<Fingerprint, std::size_t, FirstHalf> times_passed_;  ///< By content.
    std::unordered_map<Fingerprint, std::size_t, FirstHalf> times_heard_;   ///< By content and source.
    std::size_t file_ = 0;
    std::size_t copies_ = 0;
    bool has_forgotten_ = false;
};

}  // namespace groundpipe::pass
