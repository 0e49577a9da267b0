// The statements about packets that OpenC3 has added to the language. All throw InputError.
#pragma once

#include "dictionary/parser.hpp"

namespace groundpipe::dictionary {

/// The keywords that modify_packet takes.
[[nodiscard]] std::vector<std::string_view> packet_modifiers();
[[nodiscard]] bool modifies_packet(std::string_view keyword);
/// `place` is the file and line.
void modify_packet(const Statement& statement, Packet& packet, const std::string& place);

/// STRUCTURE and APPEND_STRUCTURE. Returns the block that holds the members.
Item& add_structure(const Statement& statement, Packet& packet, const PacketFinder& find);

/// Works out what depends on all of a packet's lines.
void complete_packet(Packet& packet, const PacketFinder& find);

}  // namespace groundpipe::dictionary
