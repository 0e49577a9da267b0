#include "cli/run/check.hpp"

#include "base/text.hpp"
#include "cli/definitions.hpp"
#include "cli/keys.hpp"
#include "cli/log.hpp"
#include "cli/streams.hpp"
#include "pass/plan/composer.hpp"
#include "pass/plan/consent.hpp"
#include "pass/plan/review.hpp"

namespace groundpipe::cli {

Exit run_check(const CheckArguments& arguments, const Settings& settings) {
    const Mission mission = cts1_mission(settings);
    dictionary::Dictionary dictionary(ruby_timeout());
    add_commands(mission, dictionary);
    add_user_definitions(settings, dictionary);
    cts1::Catalogue catalogue(dictionary, pass::dialect_of(mission));
    warn_of_failures(dictionary);
    const auto key_file = mission == Mission::cts1 ? settings.text(Setting::key_file) : std::nullopt;
    pass::Review review(catalogue, key_file ? read_key(*key_file) : Bytes{},
                        clamp_time(arguments.at.value_or(wall_clock())));
    pass::Consent consent(arguments.allowed, dictionary, mission);
    review.allow(consent);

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
