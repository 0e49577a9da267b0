// The statements that define an item or modify one. All throw InputError.
#pragma once

#include "dictionary/model.hpp"
#include "dictionary/statements.hpp"

namespace groundpipe::dictionary {

[[nodiscard]] std::int64_t parse_bits(const std::string& word);
[[nodiscard]] std::endian parse_byte_order(std::string_view word);

/// Whether the keyword is one of the six forms of PARAMETER or of ITEM.
[[nodiscard]] bool defines_item(std::string_view keyword);

/// Adds the item that such a statement defines.
Item& parse_item(const Statement& statement, Packet& packet);

/// The keywords that modify_item takes.
[[nodiscard]] std::vector<std::string_view> item_modifiers();

/// Returns false if the keyword is not a modifier. `item` may be null, which is then an error.
bool modify_item(const Statement& statement, Item* item, Kind kind);

}  // namespace groundpipe::dictionary
