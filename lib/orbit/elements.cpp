#include "orbit/elements.hpp"

#include "base/error.hpp"
#include "base/text.hpp"

namespace groundpipe::orbit {
namespace {

void check_range(std::string_view what, double value, double low, double high) {
    if (value < low || value > high) {
        throw InputError("the {} is {}, which is not from {} to {}", what, value, low, high);
    }
}

}  // namespace

void Elements::check() const {
    check_range("mean motion", mean_motion, 0.00001, 20);
    check_range("eccentricity", eccentricity, 0, 0.9999999);
    check_range("inclination", inclination, 0, 180);
    check_range("ascending node", node, -360, 360);
    check_range("argument of perigee", perigee, -360, 360);
    check_range("mean anomaly", mean_anomaly, -360, 360);
    check_range("drag term BSTAR", bstar, -100, 100);
}

std::optional<std::uint64_t> parse_catalogue_number(std::string_view text) {
    // I and O would be taken for digits.
    constexpr std::string_view letters = "ABCDEFGHJKLMNPQRSTUVWXYZ";
    if (all_digits(text)) {
        const auto number = parse_int<std::uint64_t>(text);
        return number <= highest_catalogue_number ? number : std::nullopt;
    }
    if (text.size() != 5 || !all_digits(text.substr(1))) {
        return std::nullopt;
    }
    const std::size_t letter = letters.find(to_upper(text[0]));
    if (letter == std::string_view::npos) {
        return std::nullopt;
    }
    return (10 + letter) * 10'000 + *parse_int<std::uint64_t>(text.substr(1));
}

std::string theory_of_ephemeris_type(std::string_view type) {
    // 2 and 3 are the old marks of SGP4 and its deep-space form.
    if (type.empty() || type == "0" || type == "2" || type == "3") {
        return "";
    }
    return type == "4" ? "SGP4-XP (ephemeris type 4)" : fmt::format("ephemeris type {}", quote(type));
}

std::string label_of(const Elements& elements) {
    if (elements.name.empty()) {
        return fmt::format("satellite {}", elements.number);
    }
    return fmt::format("{} ({})", printable(elements.name), elements.number);
}

}  // namespace groundpipe::orbit
