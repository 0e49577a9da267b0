#pragma once

#include <map>
#include <string>

#include "cts1/packet.hpp"

namespace groundpipe::cts1 {

/// Tells a packet whose CRC is wrong from one whose CRC a station stripped. Lengths and terminators decide where
/// they can; then whether the last four bytes are nearly the CRC; then what the station has sent so far.
class CrcJudge {
public:
    enum class Verdict { ok, absent, wrong };

    [[nodiscard]] Verdict judge(ByteView packet, std::string_view station);
    /// Whether the latest packet was ok by a CRC of its data alone.
    [[nodiscard]] bool found_libcsp_crc() const { return found_libcsp_crc_; }

private:
    struct Habit {
        unsigned with_crc_in_a_row = 0;
        bool ever_stripped = false;
        std::uint8_t last_type = 0;
    };

    Habit& habit_of(std::string_view station);

    Habit unnamed_;
    std::map<std::string, Habit, std::less<>> stations_;
    bool found_libcsp_crc_ = false;
};

/// Whether the packet ends in the CRC of the rest.
[[nodiscard]] bool has_good_crc(ByteView packet);

}  // namespace groundpipe::cts1
