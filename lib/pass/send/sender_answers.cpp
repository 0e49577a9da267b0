// Sender: what the downlink proves.
#include "pass/send/sender.hpp"

namespace groundpipe::pass {

void Sender::answer(Job& job, const cts1::Response& response) {
    const Entry* known = entry(job);
    if (known == nullptr || !response.code) {
        return;
    }
    if (job.attempts > 0) {
        round_trip_ = std::min(round_trip_.value_or(INT64_MAX), now_ - job.first_attempt);
    }
    // Any part has the code. The rest is waited for, so that it reaches standard output.
    if (!known->answered() || (!response.is_part() && !job.whole_answer)) {
        set_status(job, *response.code == 0 ? Status::ok : Status::failed, response.code, response.text);
    }
    job.whole_answer = job.whole_answer || !response.is_part();
    job.deadline = job.whole_answer ? now_ : now_ + options_.timeout;
    if (*response.code != 0 && options_.await && options_.stop_on != StopOn::never) {
        stop(Ending::failed_command);
    }
}

void Sender::on_response(const cts1::Response& response) {
    silence_.answer_heard();
    const bool about_guard = response.code == 0U && response.text.starts_with(cts1::guard_answer);
    const bool guard_on = about_guard && !response.text.substr(cts1::guard_answer.size()).starts_with('0');
    if (about_guard) {
        policy_.guard_answered(guard_on);
    }
    if (const auto job = by_tssent_.find(response.tssent); job != by_tssent_.end()) {
        if (options_.await || awaits(*job->second)) {
            answer(*job->second, response);
        }
    } else if (response.tssent == 0 && guard_on && guard_ != nullptr) {
        if (awaits(*guard_)) {
            answer(*guard_, response);
        }
    } else if (response.tssent == 0 && !response.command.empty() && !response.scheduled && response.code) {
        on_named_response(response);
    }
}

// The debug UART shows no tssent. Answers are given out in order, but only once there is one for every command
// of that name in flight: with one missing, nothing says whose it is.
void Sender::on_named_response(const cts1::Response& response) {
    std::vector<Job*> waiting;
    std::copy_if(in_flight_.begin(), in_flight_.end(), std::back_inserter(waiting), [&](const Job* job) {
        return awaits(*job) && job->attempts > 0 && !job->whole_answer &&
               job->message.command->name == response.command;
    });
    if (waiting.empty()) {
        return;
    }
    named_answers_.push_back({std::string(response.command), *response.code, std::string(response.text)});
    const auto mine =
        std::stable_partition(named_answers_.begin(), named_answers_.end(),
                              [&](const NamedAnswer& each) { return each.command != response.command; });
    if (named_answers_.end() - mine >= std::ssize(waiting)) {
        for (std::ptrdiff_t i = 0; i < std::ssize(waiting); ++i) {
            answer(*waiting[i], {.code = mine[i].code, .text = mine[i].text});
        }
        named_answers_.erase(mine, named_answers_.end());
    }
}

void Sender::on_beacon(const cts1::Beacon& beacon) {
    record({.kind = Event::Kind::beacon, .uptime = *beacon.live_uptime()});
    // The count also starts at boot, with no command heard.
    if (const Millis ago = beacon.since_last_uplink(); ago > 0 && ago < *beacon.live_uptime()) {
        silence_.uplink_heard(now_ - ago);
    }
}

// The log line names no command, so it counts only if no other has gone out recently enough to have caused it.
void Sender::on_repeat_dropped() {
    silence_.answer_heard();
    if (in_flight_.size() != 1) {
        return;
    }
    Job& job = *in_flight_[0];
    const auto& [other, sent_at] = last_stamped_[1];
    const bool alone =
        last_stamped_[0].first == &job &&
        (other == nullptr || now_ - sent_at >= std::max(options_.timeout, 2 * round_trip_.value_or(0)));
    if (alone && awaits(job) && entry(job)->status < Status::received) {
        set_status(job, Status::received);
        job.deadline = now_;
    }
}

}  // namespace groundpipe::pass
