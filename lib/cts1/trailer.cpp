#include "cts1/trailer.hpp"

#include "cts1/crc_judge.hpp"

namespace groundpipe::cts1 {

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
