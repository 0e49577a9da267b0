#include "cli/run/pass/build.hpp"

#include <sstream>

#include "base/digest.hpp"
#include "base/encoding.hpp"
#include "base/hex.hpp"
#include "base/text.hpp"
#include "cli/log.hpp"
#include "cli/process.hpp"
#include "pass/plan/plan.hpp"

namespace groundpipe::cli {
namespace {

using Words = std::vector<std::string>;

bool are_one_mission(const std::string& a, const std::string& b) {
    const auto plain = [](const std::string& name) { return name.empty() ? "cts1" : name; };
    return plain(a) == plain(b);
}

Words words_of(const std::string& text) {
    std::istringstream stream(text);
    return {std::istream_iterator<std::string>(stream), {}};
}

// A file that cannot be read is left for the tool that needs it to report.
std::string content_of(const std::string& path) {
    try {
        return pass::read_if_there(path);
    } catch (const Error&) {
        return "";
    }
}

std::string hash_of_keys(const PassRequest& request, const std::string& mission, const std::string& salt) {
    std::string keys = request.key_file && mission != "cts1-flight" ? content_of(*request.key_file) : "";
    if (!mission.empty() && !missions::is_built_in(mission)) {
        const Settings& settings = request.send_settings;
        keys += content_of(mission) + content_of(mission + "/plugin.txt");
        keys += settings.text(Setting::interface).value_or("") + join(settings.list(Setting::var), "\n");
    }
    const Words frame = words_of(request.given.frame);
    for (std::size_t index = 0; index < frame.size(); ++index) {
        std::string_view word = frame[index];
        if (consume(word, "--hmac-key-file=") || (index > 0 && frame[index - 1] == "--hmac-key-file")) {
            keys += content_of(std::string(word));
        }
    }
    // Short, so that it cannot confirm a guess.
    return to_hex(sha256(as_bytes(salt), as_bytes(keys))).substr(0, 8);
}

Exit run_into(const Words& words, const std::string& path, const File* log) {
    const File out = pass::create_private(path);
    const Outcome outcome = run_tool({.words = words, .out = &out, .err = log});
    if (outcome.fault) {
        throw Error(outcome.code, *outcome.fault);
    }
    out.sync();
    return outcome.code;
}

void require(Exit code) {
    if (code != Exit::done) {
        throw Error(code, "the plan was not built, so nothing was sent");
    }
}

Words with_mission(Words words, const pass::Recipe& recipe) {
    if (!recipe.mission.empty()) {
        words.push_back("--mission=" + recipe.mission);
    }
    return words;
}

void frame(const pass::Recipe& recipe, const std::string& built, const std::string& framed, const File* log) {
    if (recipe.frame == "bare") {
        pass::replace_private(framed, pass::read_if_there(built));
        return;
    }
    Words words = with_mission({"tc-frame"}, recipe);
    const Words given = words_of(recipe.frame);
    words.insert(words.end(), given.begin(), given.end());
    words.insert(words.end(), {"--", built});
    require(run_into(words, framed, log));
}

void check(const PassRequest& request, const pass::PassFolder& folder, const File* log) {
    Words words =
        with_mission({"tc-check", "--format=text", fmt::format("--at={}", request.aos)}, folder.state.recipe);
    if (!folder.state.allowed.empty()) {
        // tc-build has already remarked on the names.
        words.insert(words.end(), {"--allow=" + folder.state.allowed, "--quiet"});
    }
    words.insert(words.end(), {"--", folder.path("built")});
    const Exit code = run_into(words, folder.path("check.txt"), log);
    if (code == Exit::refused) {
        for (const std::string report = pass::read_if_there(folder.path("check.txt"));
             const std::string_view line : split(trim(report), '\n')) {
            if (log != nullptr) {
                log->write(fmt::format("{}\n", line));
            } else {
                error(std::string(line));
            }
        }
        throw InputError("the plan was refused, so nothing was sent");
    }
    require(code);
}

// In flight the guard serves, once it has gone.
void build_probe(const pass::PassFolder& folder, const std::optional<missions::Given>& probe, const File* log) {
    pass::remove_file(folder.path("probe"));
    if (!probe) {
        return;
    }
    const std::string built = folder.path("probe.built");
    const Words words = with_mission({"tc-build", "--quiet", "--tssent=none", probe->text}, folder.state.recipe);
    missions::at_place(*probe, [&] { require(run_into(words, built, log)); });
    frame(folder.state.recipe, built, folder.path("probe"), log);
    pass::remove_file(built);
}

// What tc-send would refuse is found while the plan can still be mended.
void check_sendable(SendSetup& setup, const pass::PassFolder& folder) {
    pass::Ledger ledger;
    pass::Sender sender(setup.options(), ledger, [](const pass::Event&) {}, wall_clock());
    if (const auto& probe = setup.mission().confirm.probe) {
        const File file = File::open_input(folder.path("probe"));
        missions::at_place(*probe, [&] {
            setup.read_messages(file, [&](pass::Message message) { sender.set_probe(std::move(message)); });
        });
    }
    setup.read_messages(File::open_input(folder.path("frames.new")),
                        [&](pass::Message message) { sender.add(std::move(message)); });
}

}  // namespace

pass::Recipe recipe_of(const PassRequest& request, const pass::PassFolder& folder) {
    const std::string_view aos = trim(request.given.aos);
    const bool is_relative = iequals(aos, "now") || aos.starts_with('+');
    const std::string mission = request.mission.empty() ? folder.state.recipe.mission : request.mission;
    return {.aos = is_relative ? lowered(aos) : std::to_string(request.aos),
            .mission = mission,
            .keys = hash_of_keys(request, mission, folder.state.id),
            .frame = join(words_of(request.given.frame), " ")};
}

std::vector<std::string> changed_options(const pass::Recipe& recipe, const pass::PassFolder& folder) {
    const pass::Recipe& built = folder.state.recipe;
    const bool plan_uses_aos = contains(lowered(decode_text(pass::read_if_there(folder.path("plan")))), "aos");
    Words changed;
    if (recipe.aos != built.aos && plan_uses_aos) {
        changed.emplace_back("--aos");
    }
    if (!are_one_mission(recipe.mission, built.mission)) {
        changed.emplace_back("--mission");
    } else if (recipe.keys != built.keys) {
        changed.emplace_back(built.mission.starts_with('/') ? "mission file, --interface, --var or key" : "key");
    }
    if (recipe.frame != built.frame) {
        changed.emplace_back("--frame");
    }
    return changed;
}

void build_plan(const PassRequest& request, pass::PassFolder& folder, const File* log) {
    // The frames go first and come last, so a folder that has them is whole.
    pass::FolderState& state = folder.state;
    pass::remove_file(folder.path("frames"));
    sync_directory(folder.dir());
    const std::string plan = File::open_input(request.given.plan).read_all(pass::max_plan_size);
    // Consent that was given for this very plan stands, unless it is given anew.
    const bool gives_consent = request.given.hazardous_ok || !request.given.allowed.empty();
    if (gives_consent || plan != pass::read_if_there(folder.path("plan"))) {
        state.hazardous_ok = request.given.hazardous_ok;
        state.allowed = join(request.given.allowed, ",");
    }
    state.recipe = recipe_of(request, folder);
    state.built_by_version_1 = false;
    folder.save();
    pass::replace_private(folder.path("plan"), plan);

    Words words = with_mission({"tc-build", fmt::format("--aos={}", request.aos), "--plan=" + request.given.plan},
                               state.recipe);
    const std::unique_ptr<SendSetup> setup = request.setup_for(state.recipe.mission);
    if (setup->options().needs_guard) {
        words.emplace_back("--guard");
    }
    if (!state.allowed.empty()) {
        words.push_back("--allow=" + state.allowed);
    }
    if (state.hazardous_ok) {
        words.emplace_back("--hazardous-ok");
    }
    require(run_into(words, folder.path("built"), log));
    if (pass::read_if_there(request.given.plan) != plan) {
        throw InputError("{} changed while it was being built, so nothing was sent", request.given.plan);
    }
    check(request, folder, log);
    frame(state.recipe, folder.path("built"), folder.path("frames.new"), log);
    build_probe(folder, setup->mission().confirm.probe, log);
    check_sendable(*setup, folder);
    pass::replace_private(folder.path("built-at"), fmt::format("{}\n", wall_clock()));
    folder.seal("frames.new");
    folder.save();
    rename_file(folder.path("frames.new"), folder.path("frames"));
}

std::vector<std::string> plan_warnings(const pass::PassFolder& folder) {
    const std::string report = pass::read_if_there(folder.path("check.txt"));
    std::vector<std::string> warnings;
    std::string command;
    for (const std::string_view line : split(report, '\n')) {
        if (std::string_view text = trim(line); consume(text, "warning: ")) {
            warnings.push_back(fmt::format("tc-check: warning: {}: {}", command, text));
        } else {
            // The command stands after its line, its verdict and its time.
            constexpr std::size_t command_column = 38;
            const std::string_view rest = line.substr(std::min(line.size(), command_column));
            command = trim(rest.substr(0, rest.rfind("  tssent ")));
        }
    }
    return warnings;
}

}  // namespace groundpipe::cli
