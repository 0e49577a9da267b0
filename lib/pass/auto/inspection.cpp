#include "pass/auto/inspection.hpp"

#include <algorithm>
#include <map>

#include "base/text.hpp"
#include "pass/auto/new_plan.hpp"
#include "pass/auto/plan_file.hpp"
#include "pass/auto/queue_hold.hpp"

namespace groundpipe::pass {
namespace {

constexpr Millis hour = 3'600'000;
// A file that is open, and unchanged for this long, has no writer at work.
constexpr Millis forgotten_after = 600'000;

// One version of one plan, however often it is saved.
std::string version_of(const std::string& path) {
    std::string name = last_name(path);
    try {
        return name + "\n" + read_if_there(path);
    } catch (const Error&) {
        return name;
    }
}

// The name with its numbers padded and its letters in one case, as a person would sort it.
std::string natural_key(std::string_view name) {
    std::string key;
    while (!name.empty()) {
        key += lowered(take_while(name, [](char c) { return !is_digit(c); }));
        key += fmt::format("{:0>20}", take_while(name, is_digit));
    }
    return key;
}

class Inspection {
public:
    Inspection(const OpsFolder& ops, Ground& ground, Notices& notices, Millis aos)
        : ops_(ops), ground_(ground), notices_(notices), aos_(aos) {}

    std::vector<Notice> run() {
        if (path_exists(ops_.input(every_pass_name))) {
            check_plan(ops_.input(every_pass_name), std::nullopt);
        }
        std::vector<std::string> names = queue_.names();
        for (const std::string& name : names) {
            check_plan(queue_.path_of(name), name);
        }
        std::ranges::sort(names);
        check_order(names);
        check_copies(names);
        check_others();
        if (path_exists(hold_marker(ops_))) {
            // The pass in which it failed has said so.
            found_.push_back({"held", describe_hold(ops_), Notice::Repeat::daily_from_tomorrow});
        }
        return std::move(found_);
    }

private:
    void check_plan(const std::string& path, const std::optional<std::string>& queued_name) {
        const std::optional<FileStamp> stamp = stamp_of(path);
        if (!stamp) {
            return;
        }
        if (is_open_for_writing(path)) {
            if (ground_.now() - stamp->changed() > forgotten_after) {
                add("open " + path, Exit::refused,
                    path + " is held open for writing, so neither it nor any plan after it goes", "Close it.");
            }
            return;
        }
        const std::string version = version_of(path);
        std::vector<Notice> found = examine(path, queued_name, version);
        const auto is_new = [&](const Notice& each) { return each.finding.is_news && !notices_.text_of(each.key); };
        // Half a plan is no fault yet.
        const Millis age = ground_.now() - stamp->changed();
        if (std::ranges::any_of(found, is_new) && std::abs(age) < resting_time) {
            ground_.pause(resting_time - age);
        }
        if (stamp_of(path) == stamp && !ground_.told_to_stop()) {
            std::ranges::move(found, std::back_inserter(found_));
        }
    }

    std::vector<Notice> examine(const std::string& path, const std::optional<std::string>& queued_name,
                                const std::string& version) {
        const std::string_view cost = queued_name
                                          ? "Neither it nor any plan after it goes until it is mended or taken out."
                                          : "Passes are flown without it until it is mended.";
        const auto fault = [&](std::string_view cause) {
            return std::vector<Notice>{
                {"fault " + version, {Exit::refused, fmt::format("{}: {}", path, cause), std::string(cost)}}};
        };
        const Notice sound{"sound " + version, {.is_news = false}};
        const auto folder = queued_name ? queue_.find_folder(*queued_name) : std::nullopt;
        if (folder && queue_.has_begun(*queued_name)) {
            const std::string objection = queue_.objection(*queued_name, *folder);
            notices_.keep("warning " + version);
            return objection.empty() ? std::vector{sound} : fault(objection);
        }
        // A sound plan is built once for each pass, since its key or its definitions may have changed.
        const Notice built{fmt::format("built {} {}", aos_ / hour, version), {.is_news = false}};
        if (notices_.text_of(built.key)) {
            notices_.keep("warning " + version);
            return {sound, built};
        }
        try {
            const std::vector<std::string> warnings = trial_build(path, queued_name.has_value());
            if (warnings.empty()) {
                return {sound, built};
            }
            return {sound,
                    built,
                    {"warning " + version,
                     {Exit::done, fmt::format("{} builds, with warnings:\n{}", path, join(warnings, "\n"))}}};
        } catch (const Error& error) {
            return fault(fmt::format("it cannot go:\n{}", error.what()));
        }
    }

    std::vector<std::string> trial_build(const std::string& path, bool is_queued) {
        const std::string dir = ops_.path("plans/trial");
        remove_tree(dir);
        PassFolder folder(dir);
        std::vector<std::string> warnings = ground_.build(path, folder, aos_);
        if (is_queued) {
            check_new_plan(ops_, ground_, ground_.load(folder));
        }
        return warnings;
    }

    void check_order(const std::vector<std::string>& names) {
        const auto odd = std::ranges::is_sorted_until(names, {}, natural_key);
        if (odd != names.end()) {
            const std::string text =
                fmt::format("{} goes before {}, as names are compared character by character", *(odd - 1), *odd);
            add(text, Exit::done, text,
                "If that is not meant, give their numbers the same width, and their letters the same case.");
        }
    }

    void check_copies(const std::vector<std::string>& names) {
        std::map<std::string, std::string> first_with;
        for (const std::string& name : names) {
            const std::string content = version_of(queue_.path_of(name)).substr(name.size());
            const auto [first, is_new] = first_with.try_emplace(content, name);
            // Two that wait together were queued so. A copy of one that has begun is more likely a second try.
            if (!is_new && queue_.has_begun(first->second) != queue_.has_begun(name)) {
                const std::string text = fmt::format("{} and {} have the same text, and each will be flown in full",
                                                     first->second, name);
                add(text, Exit::done, text, "If one is only a copy, take it out.");
            }
        }
    }

    void check_others() {
        for (const std::string& name : queue_.others()) {
            if (!is_scratch_name(name)) {
                add("other " + name, Exit::done, queue_.path_of(name) + " is not a file, so nothing in it is flown",
                    "");
            }
        }
        for (const std::string& name : names_in(ops_.dir())) {
            if (lowered(name).starts_with("every") && contains(lowered(name), "pass") && name != every_pass_name &&
                !is_scratch_name(name)) {
                add("other " + name, Exit::done,
                    fmt::format("{} is not flown; only {} is", ops_.input(name), every_pass_name), "");
            }
        }
    }

    void add(std::string key, Exit code, std::string text, std::string advice) {
        found_.push_back({std::move(key), {code, std::move(text), std::move(advice)}});
    }

    const OpsFolder& ops_;
    Ground& ground_;
    Notices& notices_;
    Millis aos_;
    Queue queue_{ops_};
    std::vector<Notice> found_;
};

}  // namespace

std::vector<Notice> inspect(const OpsFolder& ops, Ground& ground, Notices& notices, Millis aos) {
    std::vector<Notice> found = Inspection(ops, ground, notices, aos).run();
    remove_tree(ops.path("plans/trial"));
    return found;
}

std::optional<std::string> known_fault(const Notices& notices, const std::string& path) {
    const std::string version = version_of(path);
    const std::optional<std::string> fault = notices.text_of("fault " + version);
    return fault ? fault : notices.text_of("sound " + version);
}

}  // namespace groundpipe::pass
