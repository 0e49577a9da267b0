#pragma once

#include "dictionary/model.hpp"
#include "dictionary/statements.hpp"

namespace groundpipe::dictionary {

/// Gives the packet that a statement names, made afresh if `create` is set. Throws InputError if there is none.
using PacketFinder = std::function<Packet&(Kind, const std::string& target, const std::string& name, bool create)>;

/// Applies a definition file. Throws UsageError with the file and line.
void parse_definitions(const Source& source, const RubyScope& scope, const PacketFinder& find);

}  // namespace groundpipe::dictionary
