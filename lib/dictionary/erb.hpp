// The ERB that most plugins keep to, which needs no Ruby.
#pragma once

#include "dictionary/model.hpp"

namespace groundpipe::dictionary {

/// If every tag is like <%= target_name %> or names a variable, or stands in a comment, puts in their values and
/// returns true. Otherwise it changes nothing.
[[nodiscard]] bool substitute_names(std::string& text, const RubyScope& scope);

}  // namespace groundpipe::dictionary
