#include "cli/tool.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <fcntl.h>

#include <algorithm>
#include <csignal>

#include "base/text.hpp"
#include "cli/log.hpp"
#include "cli/streams.hpp"

namespace groundpipe::cli {
namespace {

class HelpFormatter final : public CLI::Formatter {
public:
    std::string make_usage(const CLI::App* /*app*/, std::string /*name*/) const override { return ""; }
    std::string make_option_opts(const CLI::Option* option) const override {
        return option->get_items_expected_max() == 0 ? "" : " " + option->get_type_name();
    }
};

bool looks_like_option(const std::string& word) {
    return word.size() > 1 && word[0] == '-' && !is_digit(word[1]) && word[1] != '.';
}

// With a standard descriptor closed, the next file or port to be opened would receive what is meant for it.
void occupy_standard_descriptors() {
    for (int fd = 0; fd <= 2; ++fd) {
        if (::fcntl(fd, F_GETFD) < 0 && ::open("/dev/null", O_RDONLY) != fd) {
            throw_errno("cannot open /dev/null");
        }
    }
}

}  // namespace

struct Tool::State {
    CLI::App app;
    Settings settings;
    std::vector<Setting> wanted;
    std::vector<std::string>* operands = nullptr;
    std::map<std::string, std::function<bool()>> conditions;
    bool quiet = false;
    bool verbose = false;
};

Tool::Tool(const std::string& name, const std::string& usage, const std::string& examples)
    : state_(std::make_unique<State>()) {
    start_log(name);
    CLI::App& app = state_->app;
    app.name(name)->description(usage)->footer(fmt::format("Examples:\n{}\n\nSee also: man {}\n", examples, name));
    app.formatter(std::make_shared<HelpFormatter>());
    // Operands are collected as extras, because CLI11 would take the brackets off an argument such as [1,2].
    app.allow_extras();
    app.set_help_flag("-h,--help", "Show this help");
    app.set_version_flag("--version", name + " (groundpipe) " GROUNDPIPE_VERSION, "Show the version");
    flag("-q,--quiet", state_->quiet, "Report errors only");
    flag("-v,--verbose", state_->verbose, "Report each step");
}

Tool::~Tool() = default;

void Tool::flag(const std::string& name, bool& target, const std::string& help, bool value) {
    state_->app.add_flag_callback(name, [&target, value] { target = value; }, help)->disable_flag_override();
}

void Tool::option(const std::string& name, const std::string& placeholder, const std::string& help, Reader reader) {
    const auto read_all = [name, read = std::move(reader)](const CLI::results_t& values) {
        try {
            std::for_each(values.begin(), values.end(), read);
        } catch (const Error& fault) {
            throw UsageError("{}: {}", name, fault.what());
        }
        return true;
    };
    state_->app.add_option(name, read_all, help)->type_name(placeholder)->take_all();
}

void Tool::settings(const std::vector<Setting>& wanted) {
    state_->wanted.insert(state_->wanted.end(), wanted.begin(), wanted.end());
    for (const Setting setting : wanted) {
        const SettingInfo& info = describe(setting);
        std::string name = "--" + std::string(info.key);
        std::replace(name.begin(), name.end(), '_', '-');
        option(name, std::string(info.placeholder), std::string(info.help),
               [this, setting, name](const std::string& value) {
                   state_->settings.set_from_flag(setting, name, value);
               });
        // They say how a project is read, so they go wherever definitions do.
        if (setting == Setting::dict) {
            settings({Setting::interface, Setting::var});
        }
    }
}

void Tool::operands(std::vector<std::string>& target) { state_->operands = &target; }

void Tool::time(const std::string& name, std::optional<std::uint64_t>& target, const std::string& help) {
    option(name, "TIME", help, [&target](const std::string& value) { target = parse_moment(value, wall_clock()); });
}

void Tool::list(const std::string& name, const std::string& placeholder, const std::string& help,
                const Reader& each) {
    option(name, placeholder, help, [each](const std::string& value) {
        for (const std::string_view item : split(value, ',')) {
            each(std::string(trim(item)));
        }
    });
}

void Tool::probability(const std::string& name, double& target, const std::string& help) {
    option(name, "P", help, [&target](std::string_view value) {
        if (const auto [end, fault] = std::from_chars(value.begin(), value.end(), target);
            fault != std::errc{} || end != value.end() || !(target >= 0 && target <= 1)) {
            throw InputError("{} is not a number from 0 to 1", quote(value));
        }
    });
}

void Tool::group(const std::string& heading, std::function<bool()> applies) {
    state_->app.option_defaults()->group(heading);
    state_->conditions[heading] = std::move(applies);
}

bool Tool::parse(int argc, char** argv) {
    CLI::App& app = state_->app;
    char** const dashes = std::find(argv + 1, argv + argc, std::string_view("--"));
    try {
        app.parse(static_cast<int>(dashes - argv), argv);
    } catch (const CLI::Success& request) {
        Output output;
        output.buffer().append(request.get_name() == "CallForVersion" ? app.version() + "\n" : app.help());
        output.flush();
        return false;
    } catch (const CLI::ParseError& fault) {
        throw UsageError("{}; see --help", fault.what());
    }
    std::vector<std::string> words = app.remaining();
    if (const auto unknown = std::find_if(words.begin(), words.end(), looks_like_option); unknown != words.end()) {
        std::vector<std::string> names;
        for (const CLI::Option* option : app.get_options()) {
            names.push_back(option->get_name());
        }
        const std::string name = unknown->substr(0, unknown->find('='));
        const std::string hint = did_you_mean(name, {names.begin(), names.end()});
        throw UsageError("no option {}{}", quote(name), hint.empty() ? "; see --help" : hint);
    }
    words.insert(words.end(), std::min(dashes + 1, argv + argc), argv + argc);
    if (state_->operands != nullptr) {
        *state_->operands = std::move(words);
    } else if (!words.empty()) {
        throw UsageError("unexpected argument {}; see --help", quote(words[0]));
    }
    for (const CLI::Option* option : app.get_options()) {
        if (const auto& applies = state_->conditions[option->get_group()];
            option->count() > 0 && applies && !applies()) {
            throw UsageError("{} is an option of {}, which is not in use", option->get_name(),
                             lowered(option->get_group()));
        }
    }
    set_verbosity(state_->quiet ? Verbosity::quiet : state_->verbose ? Verbosity::verbose : Verbosity::normal);
    state_->settings.complete(state_->wanted);
    return true;
}

int Tool::run(int argc, char** argv, const std::function<Exit(const Settings&)>& body) {
    // Both then come back from write() as errors.
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);
    Exit code = Exit::done;
    try {
        occupy_standard_descriptors();
        code = parse(argc, argv) ? body(state_->settings) : Exit::done;
    } catch (const ClosedPipe& closed) {
        trace(closed.what());
    } catch (const Error& fault) {
        error(fault.what());
        code = fault.code();
    } catch (const std::bad_alloc&) {
        error("out of memory");
        code = Exit::io;
    } catch (const std::exception& fault) {
        error(fault.what());
        code = Exit::io;
    }
    progress("");
    return static_cast<int>(code);
}

}  // namespace groundpipe::cli
