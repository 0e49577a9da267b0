#include "pass/folder/hold.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "pass/send/report.hpp"

namespace groundpipe::pass {

bool Hold::check(bool release) {
    if (release) {
        remove_file(workplace_.marker());
    }
    if (path_exists(workplace_.marker())) {
        mark_failures();
        return true;
    }
    for (const Entry* failure : history_.unreleased_failures()) {
        if (failure->held || release) {
            history_.record(Event::Kind::release, run_, failure->id);
        }
    }
    const bool is_held = !history_.unreleased_failures().empty() && history_.is_held();
    if (is_held) {
        mark_failures();
    }
    return is_held;
}

void Hold::adopt_version_1_marker() {
    const std::string summary = read_if_there(workplace_.path("summary.txt"));
    std::string_view lines = summary;
    if (take_until(lines, '\n').ends_with(", exit status 1")) {
        for (const Entry* failure : history_.unreleased_failures()) {
            history_.record(Event::Kind::hold, run_, failure->id);
        }
    }
}

void Hold::mark_failures() {
    const std::vector<const Entry*> failures = history_.unreleased_failures();
    if (std::all_of(failures.begin(), failures.end(), [](const Entry* failure) { return failure->held; })) {
        return;
    }
    std::string text;
    for (const Entry* failure : failures) {
        text += describe_entry(*failure) + "\n";
    }
    workplace_.write_marker(text + "Delete this file to let the plan go on.\n");
    for (const Entry* failure : failures) {
        history_.record(Event::Kind::hold, run_, failure->id);
    }
}

}  // namespace groundpipe::pass
