#include "cli/run/check.hpp"

#include "base/text.hpp"
#include "cli/keys.hpp"
#include "cli/log.hpp"
#include "cli/mission.hpp"
#include "cli/streams.hpp"
#include "pass/plan/composer.hpp"
#include "pass/plan/consent.hpp"
#include "pass/plan/packed_review.hpp"

namespace groundpipe::cli {

Exit run_check(const CheckArguments& arguments, const Settings& settings) {
    dictionary::Dictionary dictionary(ruby_timeout());
    missions::Satellite satellite(load_mission(settings), dictionary, {});
    const missions::Mission& mission = satellite.mission();
    load_definitions(mission, settings, mission.code ? Needs::commands : Needs::both, dictionary);
    cts1::Catalogue catalogue(dictionary, pass::dialect_of(mission.code.value_or(Mission::cts1)));
    if (!mission.code) {
        // A fault in a condition is better found now than at the start of a pass.
        static_cast<void>(satellite.rulebook());
    }
    warn_of_failures(dictionary);
    const auto key_file = mission.code == Mission::cts1 ? settings.text(Setting::key_file) : std::nullopt;
    pass::Review review(catalogue, key_file ? read_key(*key_file) : Bytes{},
                        clamp_time(arguments.at.value_or(wall_clock())));
    pass::Consent consent(arguments.allowed, dictionary, mission.code);
    review.allow(consent);
    pass::PackedReview packed(satellite, consent);
    if (!mission.code || !mission.definitions.empty() || settings.find(Setting::dict) != nullptr) {
        review.check_packed_with(
            [&](std::string_view text, pass::Finding& finding) { return packed.check(text, finding); });
    }
    if (mission.gap) {
        review.set_gap(*mission.gap);
    }

    Output output;
    JsonWriter json(output.buffer());
    for (const std::string& path : or_standard_input(arguments.files)) {
        const File file = File::open_input(path);
        const auto check = [&](const Line& line) {
            const pass::Finding finding = review.check(line.text, line.number);
            if (arguments.text) {
                for (const std::string& text : finding.as_text()) {
                    output.line(printable(text));
                }
            } else {
                finding.write_json(json);
                for (const std::string& text : finding.errors) {
                    error(fmt::format("{}:{}: {}", file.name(), line.number, text));
                }
            }
            output.flush_if_full();
        };
        read_lines(file, check, [&] { output.flush(); });
    }
    arguments.text ? output.line(review.summary()) : trace(review.summary());
    output.flush();
    for (const std::string& text : consent.unused(review.errors() > 0)) {
        warn(text);
    }
    return review.errors() > 0 || (arguments.strict && review.warnings() > 0) ? Exit::refused : Exit::done;
}

}  // namespace groundpipe::cli
