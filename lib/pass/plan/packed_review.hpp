// Checks a built command of any mission against its definition.
#pragma once

#include "missions/satellite.hpp"
#include "pass/plan/consent.hpp"
#include "pass/plan/review.hpp"

namespace groundpipe::pass {

class PackedReview {
public:
    /// The arguments must outlive it.
    PackedReview(missions::Satellite& satellite, Consent& consent);

    /// As Review::PackedCheck.
    [[nodiscard]] std::optional<std::size_t> check(std::string_view text, Finding& finding);

private:
    void check_command(const dictionary::Packet& command, ByteView bytes, Finding& finding) const;
    [[nodiscard]] std::string explain_unknown(ByteView bytes) const;
    [[nodiscard]] std::size_t framed_size(ByteView bytes, Finding& finding);

    missions::Satellite& satellite_;
    Consent& consent_;
    /// Null unless the mission's layers are known.
    std::unique_ptr<framing::Stack> layers_;
};

}  // namespace groundpipe::pass
