#include "pass/report/page.hpp"

#include <algorithm>
#include <array>

#include "base/text.hpp"
#include "orbit/timetable.hpp"
#include "pass/report/charts.hpp"
#include "pass/report/html.hpp"

namespace groundpipe::pass {
namespace {

using Lines = std::vector<std::string>;

constexpr std::string_view style =
#include "pass/report/page.css.inc"
    ;

constexpr std::size_t longest_open_list = 12;
constexpr std::size_t most_gaps_named = 8;
// A quiet stretch that is worth a line: three of the slowest usual beacons.
constexpr Millis long_silence = 60'000;

std::string faint(std::string_view text) { return fmt::format("<p class=\"faint\">{}</p>\n", escaped(text)); }

std::string section(std::string_view id, std::string_view title, const std::string& body) {
    return fmt::format("<section id=\"{}\"><h2>{}</h2>\n{}</section>\n", id, title, body);
}

// The items are HTML already.
std::string list(const Lines& items) {
    std::string html = "<ul>";
    for (std::size_t index = 0; index < items.size(); ++index) {
        if (index == longest_open_list) {
            html += fmt::format("</ul><details><summary>{} more</summary><ul>", items.size() - index);
        }
        html += fmt::format("<li>{}</li>\n", items[index]);
    }
    html += items.size() > longest_open_list ? "</ul></details>\n" : "</ul>\n";
    return items.empty() ? "" : html;
}

std::string subject_of(const PassRecord& record) {
    const Prediction& prediction = record.prediction;
    const orbit::Pass& pass = prediction.pass;
    std::string text = prediction.satellite.empty() ? "Pass" : prediction.satellite + ", pass";
    if (pass.los != 0) {
        text += fmt::format(" of {}, {} to {} UTC", orbit::date_of(pass.aos), orbit::clock_of(pass.aos),
                            orbit::clock_of(pass.los));
    }
    return text;
}

std::string finding_list(const Assessment& assessment, bool calls_for_action, std::string_view title) {
    Lines items;
    std::string_view advised;
    for (const Finding& finding : assessment.findings) {
        if ((finding.code != Exit::done) == calls_for_action) {
            const bool is_repeated = finding.advice == advised || finding.advice.empty();
            items.push_back(escaped(finding.text) + (is_repeated ? "" : "<b>" + escaped(finding.advice) + "</b>"));
            advised = finding.advice;
        }
    }
    return items.empty() ? "" : fmt::format("<h2>{}</h2>{}", title, list(items));
}

std::string verdict_block(const PassRecord& record, const Assessment& assessment) {
    constexpr std::array<std::string_view, 3> styles{"good", "look", "act"};
    const bool needs_action = assessment.grade == Assessment::Grade::needs_action;
    return fmt::format("<header class=\"{}\"><h1>{}{}</h1><p>{}<br>{}{}</p>\n{}{}</header>\n",
                       styles[static_cast<std::size_t>(assessment.grade)], record.simulated ? "Rehearsal: " : "",
                       assessment.verdict, escaped(subject_of(record)), assessment.tally,
                       needs_action ? "" : " Nothing needs doing now.",
                       finding_list(assessment, true, "What to do"), finding_list(assessment, false, "To know"));
}

std::string figure_of(const Series& series) {
    const std::string title =
        fmt::format("<b>{}</b> <span class=\"faint\">{}</span>", escaped(series.item), escaped(series.packet));
    if (series.points.empty()) {
        return fmt::format(
            "<figure><figcaption>{}<small>No number of this name came.</small></figcaption></figure>", title);
    }
    const auto [lowest, highest] = std::ranges::minmax(series.points, {}, &Series::Point::value);
    const std::string units = series.facts.units.empty() ? "" : " " + escaped(series.facts.units);
    return fmt::format("<figure><figcaption>{}<small>last {}{}; {} to {} in {}</small></figcaption>{}</figure>\n",
                       title, short_number(series.points.back().value), units, short_number(lowest.value),
                       short_number(highest.value), count_of(series.points.size(), "reading"),
                       series_chart(series));
}

std::string telemetry_section(const Digest& digest) {
    std::string figures;
    for (const Series& series : digest.plots()) {
        figures += figure_of(series);
    }
    return figures.empty() ? faint("No telemetry to plot.") : "<div class=\"plots\">" + figures + "</div>\n";
}

std::string sky_section(const PassRecord& record) {
    const Prediction& prediction = record.prediction;
    if (prediction.track.empty()) {
        return faint("No track: give groundpipe-report a station and elements that put a pass at this time.");
    }
    return sky_chart(prediction, record.heard) +
           faint(fmt::format("Predicted from {}: peak {:.1f} degrees at {}.{}", prediction.station,
                             prediction.pass.max_elevation, orbit::clock_of(prediction.pass.tca),
                             record.heard.empty() ? "" : " Dots mark where bytes came."));
}

std::string state_of(const FileFate& file) {
    if (file.is_complete) {
        return fmt::format("complete, {}, {}", count_of(file.received, "byte"),
                           file.is_verified ? "hash verified" : "not verified by a hash");
    }
    if (file.fails_hash) {
        return "its hash does not match the satellite's";
    }
    Lines gaps;
    for (std::size_t index = 0; index < std::min(file.missing.size(), most_gaps_named); ++index) {
        gaps.push_back(fmt::format("{} to {}", file.missing[index].first, file.missing[index].second));
    }
    const std::string have = fmt::format("{} of {} bytes", file.received,
                                         file.size ? std::to_string(*file.size) : "an unknown number of");
    if (gaps.empty()) {
        return have + "; nothing yet proves it whole";
    }
    return fmt::format("{}; {}: {}{}", have, count_of(file.missing.size(), "gap"), join(gaps, ", "),
                       file.missing.size() > gaps.size() ? ", and more" : "");
}

std::string files_section(const std::vector<FileFate>& files) {
    Lines items;
    for (const FileFate& file : files) {
        items.push_back(
            fmt::format(R"(<span class="fate {}">{}</span> <code>{}</code>{}<small>{}<br>in {}</small>)",
                        file.is_complete ? "good" : "look", file.is_complete ? "complete" : "unfinished",
                        escaped(file.name.empty() ? "(no name yet)" : file.name), file_chart(file),
                        escaped(state_of(file)), escaped(file.path)));
    }
    return items.empty() ? faint("No file came, and none is unfinished.") : list(items);
}

std::string times(std::size_t count) { return count > 1 ? fmt::format(" <small>{} times</small>", count) : ""; }

std::string health_section(const PassRecord& record, const Digest& digest) {
    Lines items;
    for (const std::string& reboot : digest.reboots.empty() ? record.reboots : digest.reboots) {
        items.push_back("<b>Reboot.</b> " + escaped(reboot));
    }
    for (const auto& [text, count] : digest.breaches) {
        items.push_back("<b>Out of limits.</b> " + escaped(text) + times(count));
    }
    for (const auto& [text, count] : digest.errors) {
        items.push_back(fmt::format("<code>{}</code>{}", escaped(text), times(count)));
    }
    if (digest.recognised == 0) {
        return list(items) + faint("Nothing was heard, so nothing is known.");
    }
    const std::string all_is_well = digest.has_limits ? "No error was heard, and no value was out of limits."
                                                      : "No error was heard. No value that came has limits.";
    return (items.empty() ? faint(all_is_well) : list(items)) +
           (digest.shows_uptime ? "" : faint("No beacon gave an uptime, so a reboot would not show."));
}

Lines silences_in(const PassRecord& record) {
    const Millis end = std::min(record.prediction.pass.los, record.ended);
    std::vector<TimeSpan> heard = record.heard;
    heard.push_back({end, end});
    Lines silences;
    Millis since = std::max(record.prediction.pass.aos, record.began);
    for (const TimeSpan& span : heard) {
        if (const Millis until = std::min(span.from, end); until - since >= long_silence) {
            silences.push_back(
                fmt::format("Nothing came from {} to {}.", orbit::clock_of(since), orbit::clock_of(until)));
        }
        since = std::max(since, span.to);
    }
    return silences;
}

std::string link_section(const PassRecord& record, const Digest& digest) {
    Lines items;
    std::ranges::transform(record.outages, std::back_inserter(items), escaped);
    std::ranges::move(silences_in(record), std::back_inserter(items));
    const std::string listened =
        fmt::format("Listened from {} to {}. ", orbit::clock_of(record.began), orbit::clock_of(record.ended));
    return (items.empty() ? faint("No outage.") : list(items)) +
           faint(fmt::format("{}{} of this mission, {} unknown, {} damaged.", record.ended != 0 ? listened : "",
                             count_of(digest.recognised, "packet"), digest.unknown, digest.damaged));
}

std::string head_of(const PassRecord& record, const Assessment& assessment) {
    return fmt::format(R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{}{}: {}</title>
<style>{}</style></head>
)",
                       record.simulated ? "REHEARSAL. " : "", assessment.verdict, escaped(subject_of(record)),
                       style);
}

}  // namespace

std::string report_page(const PassRecord& record, const Digest& digest, const std::vector<FileFate>& files) {
    const Assessment assessment(record, digest, files);
    std::string html = head_of(record, assessment) + "<body>\n";
    if (record.simulated) {
        html +=
            "<p class=\"rehearsal\">REHEARSAL in sat-sim. Nothing here went to a satellite or came from one.</p>\n";
    }
    html += verdict_block(record, assessment);
    html += section("commands", "Commands", commands_section(record, digest));
    html += section("telemetry", "Telemetry", telemetry_section(digest));
    html += "<div class=\"pair\">" + section("sky", "Sky track", sky_section(record)) + "<div>";
    html += section("files", "Files", files_section(files));
    html += section("satellite", "Errors and reboots", health_section(record, digest));
    html += section("link", "Link", link_section(record, digest));
    return html + "</div></div>\n</body></html>\n";
}

}  // namespace groundpipe::pass
