#include "cli/definitions.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "cli/log.hpp"
#include "cli/mission.hpp"

namespace groundpipe::cli {
namespace {

Millis timeout_in(const char* variable, Millis usual) {
    const char* text = std::getenv(variable);
    if (text == nullptr || *text == '\0') {
        return usual;
    }
    return missions::at_place({text, variable}, [&] { return parse_duration(text); });
}

}  // namespace

std::optional<Mission> named_mission(const Settings& settings) {
    const Settings::Value* value = settings.find(Setting::mission);
    if (value == nullptr) {
        return std::nullopt;
    }
    const std::string& name = value->texts.back();
    return missions::is_built_in(name) ? static_cast<Mission>(index_of(name, mission_names))
                                       : load_mission_without_link(settings).code;
}

Mission cts1_mission(const Settings& settings) {
    const std::optional<Mission> code = load_mission_without_link(settings).code;
    if (!code) {
        throw UsageError("{}: this works only for the missions cts1 and cts1-flight",
                         settings.find(Setting::mission)->origin);
    }
    return *code;
}

Millis ruby_timeout() { return timeout_in("GROUNDPIPE_RUBY_TIMEOUT", dictionary::default_ruby_timeout); }

Millis python_timeout() { return timeout_in("GROUNDPIPE_PYTHON_TIMEOUT", ruby_timeout()); }

void add_user_definitions(const Settings& settings, dictionary::Dictionary& dictionary) {
    for (const std::string& path : settings.list(Setting::dict)) {
        dictionary.add_path(path);
    }
}

void warn_of_failures(const dictionary::Dictionary& dictionary) {
    for (const std::string& failure : dictionary.failures()) {
        warn(failure + "; that file's definitions are left out");
    }
}

}  // namespace groundpipe::cli
