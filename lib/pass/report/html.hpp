// Text in a page.
#pragma once

#include <string>
#include <string_view>

namespace groundpipe::pass {

/// Safe in an element or in an attribute's quotes. Lines stay lines, and other control characters become visible.
[[nodiscard]] std::string escaped(std::string_view text);

/// Up to six digits, and no exponent for the sizes that telemetry usually has.
[[nodiscard]] std::string short_number(double value);

}  // namespace groundpipe::pass
