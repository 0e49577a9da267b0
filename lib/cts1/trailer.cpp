#include "cts1/trailer.hpp"

#include "cts1/crc_judge.hpp"

namespace groundpipe::cts1 {

bool has_libcsp_crc(ByteView packet) {
    return packet.size() > sizeof downlink_header && has_good_crc(packet.subspan(sizeof downlink_header));
}

bool has_either_crc(ByteView packet) { return has_good_crc(packet) || has_libcsp_crc(packet); }

ByteView without_crcs(ByteView packet) {
    if (has_libcsp_crc(packet)) {
        packet = packet.first(packet.size() - crc_size);
    }
    if (has_good_crc(packet)) {
        packet = packet.first(packet.size() - crc_size);
    }
    return packet;
}

}  // namespace groundpipe::cts1
