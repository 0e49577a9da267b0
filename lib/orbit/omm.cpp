#include "orbit/omm.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "base/real.hpp"
#include "orbit/tle.hpp"

namespace groundpipe::orbit {
namespace {

std::string_view required(const OmmFields& fields, std::string_view key) {
    if (fields[key].empty()) {
        throw InputError("{} is missing", key);
    }
    return fields[key];
}

double read_number(const OmmFields& fields, std::string_view key, std::string_view unit) {
    std::string_view rest = required(fields, key);
    std::string digits(trim(take_until(rest, '[')));
    if (!rest.empty() && !iequals(trim(take_until(rest, ']')), unit)) {
        throw InputError("{} is {}, but must be in [{}]", key, quote(fields[key]), unit);
    }
    // As a spreadsheet saves it in most of Europe.
    std::replace(digits.begin(), digits.end(), ',', '.');
    const std::optional<double> value = parse_real(digits);
    if (!value) {
        throw InputError("{} {} is not a number", key, quote(fields[key]));
    }
    return *value;
}

// 2026-11-19T03:25:33.558528, or with the day of the year: 2026-323T03:25:33.558528.
std::int64_t read_epoch(std::string_view given) {
    std::string text(given);
    Millis days = 0;
    if (text.size() > 8 && text[4] == '-' && all_digits(text.substr(5, 3)) && to_upper(text[8]) == 'T') {
        days = *parse_int<Millis>(text.substr(5, 3)) - 1;
        text.replace(5, 3, "01-01");
    }
    const std::optional<Millis> time = parse_iso_time(text);
    if (!time || days < 0 || days > 365 || std::count(text.begin(), text.end(), ':') < 2) {
        throw InputError("EPOCH {} is not a time to the second, such as 2026-11-19T03:25:33.558528", quote(given));
    }
    std::string_view decimals = std::string_view(text).substr(text.find(':'));
    take_until(decimals, '.');
    const std::string micros = std::string(take_while(decimals, is_digit)) + "000000";
    return (*time + days * one_day) * 1000 + *parse_int<std::int64_t>(micros.substr(3, 3));
}

void require_if_given(const OmmFields& fields, std::string_view key, std::string_view value) {
    if (!fields[key].empty() && !iequals(fields[key], value)) {
        throw InputError("{} is {}, but SGP4 needs {}", key, quote(fields[key]), value);
    }
}

std::string other_theory(const OmmFields& fields) {
    const std::string theory = uppered(fields["MEAN_ELEMENT_THEORY"]);
    if (theory.empty() || theory == "SGP4" || theory == "SGP/SGP4" || theory == "TLE") {
        return theory_of_ephemeris_type(fields["EPHEMERIS_TYPE"]);
    }
    return quote(theory);
}

Elements read_elements(const OmmFields& fields) {
    std::string_view digits = required(fields, "NORAD_CAT_ID");
    // As a table of floating-point numbers saves it.
    digits.remove_suffix(digits.ends_with(".0") ? 2 : 0);
    const auto number = parse_catalogue_number(digits);
    if (!number) {
        throw InputError("NORAD_CAT_ID {} is not a catalogue number", quote(fields["NORAD_CAT_ID"]));
    }
    Elements elements{.number = *number, .name = std::string(fields["OBJECT_NAME"])};
    elements.epoch_us = read_epoch(required(fields, "EPOCH"));
    elements.other_theory = other_theory(fields);
    // Another theory has keys of its own, and is refused for what it is.
    if (!elements.other_theory.empty()) {
        return elements;
    }
    require_if_given(fields, "CENTER_NAME", "EARTH");
    require_if_given(fields, "REF_FRAME", "TEME");
    require_if_given(fields, "TIME_SYSTEM", "UTC");
    elements.mean_motion = read_number(fields, "MEAN_MOTION", "rev/day");
    elements.eccentricity = read_number(fields, "ECCENTRICITY", "n/a");
    elements.inclination = read_number(fields, "INCLINATION", "deg");
    elements.node = read_number(fields, "RA_OF_ASC_NODE", "deg");
    elements.perigee = read_number(fields, "ARG_OF_PERICENTER", "deg");
    elements.mean_anomaly = read_number(fields, "MEAN_ANOMALY", "deg");
    elements.bstar = read_number(fields, "BSTAR", "1/ER");
    elements.decayed = parse_iso_time(std::string(fields["DECAY_DATE"].substr(0, 10)) + "T00:00");
    elements.check();
    return elements;
}

}  // namespace

std::string plain_name(std::string_view name) {
    std::string plain = uppered(trim(name));
    std::replace(plain.begin(), plain.end(), ' ', '_');
    return plain;
}

bool OmmFields::set(std::string_view key, std::string_view value) {
    return values_.try_emplace(plain_name(key), trim(value)).second;
}

std::string_view OmmFields::operator[](std::string_view key) const {
    const auto found = values_.find(key);
    return found != values_.end() ? std::string_view(found->second) : "";
}

void add_omm(const OmmFields& fields, const std::string& place, Catalogue& catalogue) {
    // SatNOGS DB's names, and Space-Track's.
    for (const std::string stem : {"TLE", "TLE_LINE"}) {
        if (fields["MEAN_MOTION"].empty() && !fields[stem + "1"].empty()) {
            add_tle({fields[stem + "0"], fields[stem + "1"], fields[stem + "2"]}, place, place, catalogue);
            return;
        }
    }
    try {
        catalogue.sets.push_back(read_elements(fields));
    } catch (const InputError& fault) {
        catalogue.damaged.push_back({fmt::format("{}: {}", place, fault.what()),
                                     parse_catalogue_number(fields["NORAD_CAT_ID"]),
                                     std::string(fields["OBJECT_NAME"])});
    }
}

}  // namespace groundpipe::orbit
