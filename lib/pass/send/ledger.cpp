#include "pass/send/ledger.hpp"

#include "cts1/command.hpp"

namespace groundpipe::pass {

void Ledger::apply(const Event& event) {
    switch (event.kind) {
        case Event::Kind::send:
            return add_attempt(event);
        case Event::Kind::status:
            if (const auto found = by_id_.find(event.id); found != by_id_.end()) {
                Entry& entry = *found->second;
                if (entry.answered() ? event.status == entry.status : event.status >= entry.status) {
                    entry.status = event.status;
                    entry.code = event.code;
                    entry.text = event.text.size() >= entry.text.size() ? event.text : entry.text;
                }
            }
            return;
        case Event::Kind::beacon:
            // Between two passes the uptime may have risen past its old value, so the time of boot counts too.
            reboots_ += event.uptime < uptime_ ? 1 : 0;
            uptime_ = event.uptime;
            booted_ = std::max(booted_, event.time - event.uptime);
            return;
        case Event::Kind::reboot:
            ++reboots_;
            return;
        case Event::Kind::end:
            ended_.insert(event.run);
            return;
        default:
            return;
    }
}

void Ledger::add_attempt(const Event& event) {
    const auto found = by_id_.find(event.id);
    Entry& entry = found != by_id_.end()
                       ? *found->second
                       : entries_.emplace_back(Entry{event.id, event.command, event.tssent, event.tsexec});
    if (entry.attempts++ == 0) {
        entry.first_attempt = mark(event.time);
        entry.ordinal = stamped_;
        stamped_ += event.tssent != 0 ? 1 : 0;
        by_id_[entry.id] = &entry;
        if (const std::size_t hyphen = entry.id.find('-'); hyphen != std::string::npos) {
            by_id_[std::string_view(entry.id).substr(0, hyphen + 1)] = &entry;
        }
    }
    entry.last_attempt = event.time;
    entry.last_run = event.run;
    entry.status = entry.status == Status::sent ? Status::unconfirmed : entry.status;
}

const Entry* Ledger::find(std::string_view id) const {
    const auto found = by_id_.find(id);
    return found != by_id_.end() ? found->second : nullptr;
}

const Entry* Ledger::find_latest(std::string_view stem) const { return find(std::string(stem) + '-'); }

bool Ledger::crowded_out(const Entry& entry) const { return stamped_ - entry.ordinal > cts1::remembered_tssents; }

}  // namespace groundpipe::pass
