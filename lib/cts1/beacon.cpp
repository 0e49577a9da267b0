// The few beacon fields that the tools act on. They are at the same place in every layout.
#include "base/crc.hpp"
#include "cts1/record.hpp"

namespace groundpipe::cts1 {
namespace {

constexpr std::size_t uptime_at = 7;
constexpr std::size_t since_last_uplink_at = 11;
constexpr std::size_t time_at = 15;
constexpr std::size_t end_message_at = 126;

constexpr std::size_t gnss_log_at = 5;
constexpr std::size_t gps_week_at = gnss_log_at + 14;
constexpr std::uint64_t gps_epoch = 315'964'800'000;
constexpr std::uint64_t week = 604'800'000;
// GPS time has led UTC by this much since 2017.
constexpr std::uint64_t leap_seconds = 18'000;

}  // namespace

bool Beacon::stored() const {
    return (type() == PacketType::beacon_extended || type() == PacketType::beacon_extended_v5) &&
           is_layout_size(type(), bytes.size()) && as_text(bytes).substr(end_message_at).starts_with(" S");
}

std::optional<std::uint32_t> Beacon::live_uptime() const {
    if (type() == PacketType::gnss_sample || !is_layout_size(type(), bytes.size()) || stored()) {
        return std::nullopt;
    }
    return load_le<std::uint32_t>(bytes, uptime_at);
}

std::uint32_t Beacon::since_last_uplink() const { return load_le<std::uint32_t>(bytes, since_last_uplink_at); }

std::optional<std::uint64_t> Beacon::time() const {
    if (!is_layout_size(type(), bytes.size())) {
        return std::nullopt;
    }
    if (type() != PacketType::gnss_sample) {
        return load_le<std::uint64_t>(bytes, time_at);
    }
    const std::uint64_t weeks = load_le<std::uint16_t>(bytes, gps_week_at);
    return weeks == 0 ? std::nullopt
                      : std::optional(gps_epoch + weeks * week + load_le<std::uint32_t>(bytes, gps_week_at + 2) -
                                      leap_seconds);
}

bool Beacon::gnss_log_intact() const {
    return is_layout_size(PacketType::gnss_sample, bytes.size()) &&
           as_text(bytes).substr(gnss_log_at).starts_with("\xAA\x44\x12") &&
           crc32_novatel(bytes.subspan(gnss_log_at)) == 0;
}

}  // namespace groundpipe::cts1
