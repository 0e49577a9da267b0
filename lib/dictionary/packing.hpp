// Raw values into and out of a packet's bits. Both throw InputError.
#pragma once

#include "base/bytes.hpp"
#include "dictionary/model.hpp"

namespace groundpipe::dictionary {

/// An integer wider than 64 bits comes back as a Block, most significant byte first.
[[nodiscard]] Value unpack(const Layout& layout, ByteView packet);

/// An item of variable size grows or shrinks the packet.
void pack(const Layout& layout, const Value& value, Bytes& packet);

}  // namespace groundpipe::dictionary
