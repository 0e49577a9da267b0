#include "cli/run/report.hpp"

#include "cli/log.hpp"
#include "cli/mission.hpp"
#include "cli/prediction.hpp"
#include "cli/streams.hpp"
#include "orbit/passes.hpp"
#include "pass/report/page.hpp"
#include "pass/report/plan_folder.hpp"

namespace groundpipe::cli {
namespace {

// The page is worth having without limits or a track, so a fault in either only says so.
template <typename Step>
void attempt(std::string_view loss, pass::PassRecord& record, const Step& step) {
    try {
        step();
    } catch (const Error& fault) {
        const std::string text = fmt::format("{}: {}", loss, fault.what());
        warn(text);
        record.findings.push_back({Exit::done, text});
    }
}

void add_track(const Settings& settings, pass::Prediction& prediction) {
    const Sky sky(settings);
    const Selection selection = sky.load();
    const orbit::Satellite& satellite = selection.only();
    const orbit::Pass flown = prediction.pass;
    static_cast<void>(sky.check_age(satellite, flown.aos, flown.aos));
    if (const auto pass = orbit::Passes(satellite, sky.station(), sky.mask(), flown.aos).next(flown.los)) {
        prediction = prediction_of(sky, satellite, *pass);
        prediction.pass.aos = flown.aos;
        prediction.pass.los = flown.los;
    }
}

pass::ItemFacts facts_of(dictionary::Dictionary& dictionary, std::string_view target, std::string_view packet,
                         std::string_view name) {
    constexpr std::size_t red_and_yellow = 4;
    const dictionary::Packet* found =
        dictionary.find(dictionary::Kind::telemetry, target.empty() ? dictionary::cts1_target : target, packet);
    const dictionary::Item* item = found != nullptr ? found->find(name) : nullptr;
    if (item == nullptr) {
        return {};
    }
    pass::ItemFacts facts{.units = item->units, .is_id = !item->id.is_null()};
    if (item->limits_enabled && item->limits.size() >= red_and_yellow) {
        facts.limits.assign(item->limits.begin(), item->limits.begin() + red_and_yellow);
    }
    return facts;
}

}  // namespace

Exit run_report(const std::vector<std::string>& dirs, const Settings& settings) {
    if (dirs.size() != 1) {
        throw UsageError("give the folder of one pass; see --help");
    }
    const std::string& dir = dirs[0];
    const std::vector<pass::PlotChoice> choices = plot_choices(settings);
    pass::PassRecord record = pass::read_pass_folder(dir);
    Settings own = settings;
    if (!record.mission.empty() && !settings.is_from_flag(Setting::mission)) {
        own.set_from_flag(Setting::mission, dir, record.mission);
    }
    const bool can_add_track =
        settings.find(Setting::station) != nullptr && settings.find(Setting::elements) != nullptr;
    if (record.prediction.track.empty() && record.prediction.pass.los != 0 && can_add_track) {
        attempt("no sky track", record, [&] { add_track(own, record.prediction); });
    }

    dictionary::Dictionary dictionary(ruby_timeout());
    bool has_definitions = false;
    attempt("the plots lack their limits", record, [&] {
        load_definitions(load_mission_without_link(own), own, Needs::telemetry, dictionary);
        static_cast<void>(dictionary.packets(dictionary::Kind::telemetry));
        has_definitions = true;
    });
    pass::Digest digest(choices, [&](std::string_view target, std::string_view packet, std::string_view item) {
        return has_definitions ? facts_of(dictionary, target, packet, item) : pass::ItemFacts{};
    });
    if (record.is_final && !path_exists(dir + "/records.jsonl")) {
        throw UsageError("{} has lost its records.jsonl; tlm-decode makes it again from the downlinks", dir);
    }
    digest.read_file(dir + "/records.jsonl");

    Output output;
    output.buffer().append(pass::report_page(record, digest, pass::read_file_fates(dir + "/files.jsonl", digest)));
    output.flush();
    return Exit::done;
}

}  // namespace groundpipe::cli
