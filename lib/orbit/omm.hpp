// The Orbit Mean-Elements Message (CCSDS 502.0-B-3): the same keys in each of its forms.
#pragma once

#include <map>

#include "orbit/elements.hpp"

namespace groundpipe::orbit {

/// "Mean Motion" is MEAN_MOTION.
[[nodiscard]] std::string plain_name(std::string_view name);

class OmmFields {
public:
    /// In any letter case. Returns false, and keeps the first value, if the key has one already.
    bool set(std::string_view key, std::string_view value);
    /// `key` is in capitals. Empty if it is absent.
    [[nodiscard]] std::string_view operator[](std::string_view key) const;
    [[nodiscard]] bool empty() const { return values_.empty(); }

private:
    std::map<std::string, std::string, std::less<>> values_;
};

/// Adds a set, or its damage. Fields that hold the lines of a TLE in place of elements are taken too.
void add_omm(const OmmFields& fields, const std::string& place, Catalogue& catalogue);

/// Each throws InputError if the file as a whole cannot be read.
void read_omm_json(std::string_view text, const std::string& file, Catalogue& catalogue);
void read_omm_xml(std::string_view text, const std::string& file, Catalogue& catalogue);
void read_omm_csv(std::string_view text, const std::string& file, Catalogue& catalogue);
void read_omm_kvn(std::string_view text, const std::string& file, Catalogue& catalogue);

/// What divides the cells of a header of CSV, or NUL if the line is none.
[[nodiscard]] char separator_of_header(std::string_view line);
/// Whether the line gives a key of an OMM its value.
[[nodiscard]] bool is_kvn_line(std::string_view line);

}  // namespace groundpipe::orbit
