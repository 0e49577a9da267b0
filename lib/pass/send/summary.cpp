#include "pass/send/summary.hpp"

#include <map>

#include "base/text.hpp"

namespace groundpipe::pass {
namespace {

std::string_view reason_for(Sender::Ending ending) {
    using enum Sender::Ending;
    switch (ending) {
        case signal:
            return "stopped by a signal; ";
        case loss_of_signal:
            return "stopped at loss of signal (--until); ";
        case dead_link:
            return "stopped because the link is dead: several commands in a row met silence; ";
        case failed_command:
            return "stopped because a command failed (see --stop-on); ";
        case unconfirmed_command:
            return "stopped because a command is unconfirmed (see --stop-on); ";
        default:
            return "";
    }
}

}  // namespace

Summary::Summary(const Sender& sender) {
    std::map<Status, std::size_t, std::greater<>> counts;
    std::size_t total = 0;
    std::size_t went_out = 0;
    std::size_t left = 0;
    for (const Job& job : sender.jobs()) {
        if (job.duplicate && sender.options().await) {
            continue;
        }
        ++total;
        went_out += job.went_out ? 1 : 0;
        const Entry* entry =
            job.duplicate && !job.went_out && !sender.options().resume ? nullptr : sender.entry(job);
        const auto note = [&](const std::string& what, const std::string& why) {
            details.emplace_back(job.message.line, fmt::format("{}: {}{}", what, job.message.label, why));
        };
        if (entry == nullptr) {
            ++left;
            note("not sent", "");
            continue;
        }
        ++counts[entry->status];
        if (entry->status == Status::failed) {
            note("failed", fmt::format(" answered code {}: {}", entry->code.value_or(0), quote(trim(entry->text))));
        } else if (entry->status == Status::unconfirmed ||
                   (!job.withheld.empty() && entry->status < Status::received)) {
            note(std::string(name_of(entry->status)),
                 fmt::format(" after {}{}{}", count_of(entry->attempts, "attempt"),
                             job.withheld.empty() ? "" : "; not repeated: ", job.withheld));
        }
    }
    std::vector<std::string> parts;
    parts.reserve(counts.size() + 1);
    for (const auto& [status, count] : counts) {
        parts.push_back(fmt::format("{} {}", count, name_of(status)));
    }
    if (left > 0) {
        parts.push_back(fmt::format("{} not sent", left));
    }
    headline = fmt::format("{}{} of {} went out{}{}", reason_for(sender.ending()), went_out,
                           count_of(total, "message"), parts.empty() ? "" : ": ", join(parts, ", "));
    code = counts.contains(Status::failed) ? Exit::refused : details.empty() ? Exit::done : Exit::incomplete;
}

}  // namespace groundpipe::pass
