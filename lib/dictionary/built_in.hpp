// COSMOS's own conversion classes, which need no script.
#pragma once

#include "dictionary/instance.hpp"

namespace groundpipe::dictionary {

/// `conversion`, or what stands for it if it names one of those classes. Throws InputError.
[[nodiscard]] Conversion resolve_built_in(RubyConversion conversion);

/// Throws InputError.
[[nodiscard]] Value apply_built_in(const RubyConversion& conversion, const Value& value, Instance& instance);

/// COSMOS gives these to every packet. They hold none of its bytes.
[[nodiscard]] bool is_reserved_item(std::string_view name);
/// Throws InputError.
[[nodiscard]] Value read_reserved_item(std::string_view name, Instance& instance);

}  // namespace groundpipe::dictionary
