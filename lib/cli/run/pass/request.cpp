#include "cli/run/pass/request.hpp"

#include <filesystem>

#include "cli/layer_flags.hpp"
#include "cli/log.hpp"
#include "cli/run/send_options.hpp"

namespace groundpipe::cli {
namespace {

std::string time_word(std::string_view option, const std::string& text, Millis now) {
    return missions::at_place({text, std::string(option)},
                              [&] { return std::to_string(clamp_time(parse_moment(text, now))); });
}

// The other tools then find the settings as this one did.
void pass_on(const Settings& settings, Setting setting) {
    if (setting == Setting::dict &&
        std::ranges::any_of(settings.list(setting), [](const std::string& path) { return contains(path, ":"); })) {
        throw UsageError("{}: for a pass, a path of definitions cannot hold a colon",
                         settings.find(setting)->origin);
    }
    if (const auto last = settings.text(setting)) {
        const char separator = separator_of(setting);
        const std::string text = separator != '\0' ? join(settings.list(setting), {&separator, 1}) : *last;
        ::setenv(("GROUNDPIPE_" + uppered(describe(setting).key)).c_str(), text.c_str(), 1);
    }
}

void check_send_arguments(const SendArguments& send) {
    if (!send.files.empty()) {
        throw UsageError("unexpected argument {}; the plan is given with --plan", quote(send.files[0]));
    }
    if (send.dry_run || send.list_ports) {
        throw UsageError("with --dry-run or --list-ports no pass is flown; to rehearse, run it under sat-sim");
    }
    if (send.ready_fd || !send.sender.plan.empty()) {
        throw UsageError("--ready-fd and --plan-id are not for a pass");
    }
    if (*send.until <= *send.at) {
        throw UsageError("--los must be later than --aos");
    }
}

bool read_send_options(PassRequest& request) {
    Tool tool(tool_name(), "The options after --, which are for tc-send.", "  -- --timeout 5s");
    declare_send_options(tool, request.send);
    std::string name = "tc-send";
    std::vector<char*> words{name.data()};
    for (std::string& word : request.send_words) {
        words.push_back(word.data());
    }
    bool accepted = false;
    tool.run(static_cast<int>(words.size()), words.data(), [&](const Settings& settings) {
        check_send_arguments(request.send);
        const SendSetup setup(request.send, settings);
        static_cast<void>(port_options(settings, setup.mission()));
        // What is given for tc-send alone must hold for the build and the decoding too.
        for (const Setting setting : {Setting::dict, Setting::interface, Setting::var}) {
            pass_on(settings, setting);
        }
        request.send_settings = settings;
        request.downlink_words = request.send.layers->words_for(setup.mission().downlink.layering);
        request.mission =
            settings.find(Setting::mission) != nullptr ? load_mission_without_link(settings).name : "";
        request.port = settings.port();
        request.journal = std::filesystem::absolute(journal_path(request.send, settings));
        accepted = true;
        return Exit::done;
    });
    return accepted;
}

}  // namespace

bool PassRequest::lacks_device() const {
    std::error_code unknown;
    return !contains(port, "://") && !std::filesystem::exists(port, unknown);
}

std::unique_ptr<SendSetup> PassRequest::setup_for(const std::string& mission_name) const {
    Settings settings = send_settings;
    if (!mission_name.empty()) {
        settings.set_from_flag(Setting::mission, given.dir, mission_name);
    }
    return std::make_unique<SendSetup>(send, std::move(settings));
}

void declare_pass_options(Tool& tool, PassArguments& arguments) {
    tool.operands(arguments.send_words);
    tool.settings({Setting::mission, Setting::port, Setting::key_file, Setting::dict, Setting::callsign});
    tool.text("--files", "DIR", arguments.files, "Where downlinked files are rebuilt (DIR/files)");
    tool.text("--frame", "OPTIONS", arguments.frame,
              "For tc-frame, as one word (the mission's layers); 'bare' for no framing");
    tool.list("--allow", "NAME[,NAME...]", "Consent to the hazards of these commands alone",
              [&](const std::string& name) { arguments.allowed.push_back(name); });
    tool.flag("--hazardous-ok", arguments.hazardous_ok, "Consent to every hazard");
}

std::optional<PassRequest> read_request(const PassArguments& arguments, const Settings& settings) {
    static_cast<void>(load_mission_without_link(settings));
    for (const Setting setting : {Setting::mission, Setting::port, Setting::key_file, Setting::dict,
                                  Setting::callsign, Setting::interface, Setting::var}) {
        pass_on(settings, setting);
    }
    const Millis now = wall_clock();
    PassRequest request{.given = arguments, .key_file = settings.text(Setting::key_file)};
    request.send_words = {"--await",
                          "--resume",
                          "--reconnect",
                          "--max-late=10m",
                          "--scheduled-copies=4",
                          "--listen=24h",
                          "--at=" + time_word("--aos", arguments.aos, now),
                          "--until=" + time_word("--los", arguments.los, now)};
    request.send_words.insert(request.send_words.end(), arguments.send_words.begin(), arguments.send_words.end());
    // The sender's warnings are the summary's.
    std::erase_if(request.send_words, [](const std::string& word) { return word == "-q" || word == "--quiet"; });
    if (!read_send_options(request)) {
        return std::nullopt;
    }
    request.aos = clamp_time(parse_moment(arguments.aos, now));
    request.los = clamp_time(*request.send.until);
    return request;
}

}  // namespace groundpipe::cli
