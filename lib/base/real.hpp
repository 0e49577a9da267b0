// Numbers with a fraction.
#pragma once

#include <cmath>

#include "base/text.hpp"

namespace groundpipe {

/// The whole of `text` as a finite number, which may have a plus sign.
[[nodiscard]] inline std::optional<double> parse_real(std::string_view text) {
    if (consume(text, "+") && text.starts_with('-')) {
        return std::nullopt;
    }
    double value = 0;
    const auto [end, fault] = std::from_chars(text.begin(), text.end(), value);
    const bool is_number = fault == std::errc{} && end == text.end() && std::isfinite(value);
    return is_number ? std::optional(value) : std::nullopt;
}

/// To the nearest multiple of 1 / `parts`, and never -0.
[[nodiscard]] inline double rounded(double value, double parts) { return std::round(value * parts) / parts + 0.0; }

}  // namespace groundpipe
