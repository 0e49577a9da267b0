// Reads a built command back: which definition it has, and what was typed to get it.
#pragma once

#include "base/bytes.hpp"
#include "dictionary/model.hpp"

namespace groundpipe::dictionary {

class CommandFinder {
public:
    explicit CommandFinder(std::vector<const Packet*> commands);

    /// The commands that these bytes can be, by their IDs and length, and then by ranges and defaults. More than
    /// one means that nothing in the bytes tells them apart.
    [[nodiscard]] std::vector<const Packet*> find(ByteView bytes) const;

private:
    std::vector<const Packet*> commands_;
};

/// The value that gives a parameter these bits, where that can be worked out: with no write conversion, for a
/// state, and for a linear conversion. Otherwise it is null. Throws InputError.
[[nodiscard]] Value typed_value(const Item& item, ByteView bytes);

/// Whether the parameter has the bits of its default, or of a value in its range. True if that is not known.
[[nodiscard]] bool is_allowed(const Item& item, ByteView bytes);

/// Whether each parameter that `changed` has differently has its default in `bytes`.
[[nodiscard]] bool only_defaults_differ(const Packet& command, ByteView bytes, ByteView changed);

/// Marked as a key or with OBFUSCATE, or named like a key.
[[nodiscard]] bool is_secret(const Item& item);

/// NAME=VALUE for each parameter that can vary, with keys hidden and long values shortened.
[[nodiscard]] std::vector<std::string> list_arguments(const Packet& command, ByteView bytes);

/// "T A", or "T A or T B".
[[nodiscard]] std::string names_of(const std::vector<const Packet*>& commands);

}  // namespace groundpipe::dictionary
