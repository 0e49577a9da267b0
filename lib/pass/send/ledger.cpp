#include "pass/send/ledger.hpp"

namespace groundpipe::pass {
namespace {

void set_status(Entry& entry, const Event& event) {
    if (event.status < entry.status) {
        return;
    }
    if (event.status > entry.status || event.text.size() >= entry.text.size()) {
        entry.text = event.text;
    }
    entry.status = event.status;
    entry.code = event.code;
    entry.owed = event.owed;
}

void take_failure(Entry& entry, Event event) {
    const bool could_be_rivals = entry.rival != nullptr && !entry.rival->answered();
    if (could_be_rivals) {
        entry.suspect = true;
    } else if (entry.attempts > 0 && entry.status != Status::ok) {
        event.status = Status::failed;
        set_status(entry, event);
    }
}

void note_on_entry(Entry& entry, const Event& event) {
    switch (event.kind) {
        case Event::Kind::status:
            set_status(entry, event);
            break;
        case Event::Kind::receipt:
            entry.receipt = true;
            break;
        case Event::Kind::aired:
            entry.owed = false;
            break;
        case Event::Kind::clash:
            entry.clash = true;
            break;
        case Event::Kind::suspect:
            entry.suspect = true;
            break;
        case Event::Kind::hold:
            entry.held = true;
            break;
        case Event::Kind::release:
            entry.released = true;
            break;
        default:
            break;
    }
}

}  // namespace

void Ledger::apply(const Event& event) {
    // What version 1 recorded may have been on either link. To count it on both never runs a command twice.
    const bool simulated = event.link_unknown ? simulated_ : event.simulated;
    Satellite& target = satellites_[simulated ? 1 : 0];
    Run& run = note_run(event, simulated);
    switch (event.kind) {
        case Event::Kind::send:
            add_attempt(event, run, target);
            return;
        case Event::Kind::beacon:
            target.boots.beacon(event.time, event.uptime);
            return;
        case Event::Kind::uptime:
            target.boots.recorded_beacon(event.time, event.uptime);
            return;
        case Event::Kind::failure:
            if (const auto holder = target.by_tssent.find(event.tssent); holder != target.by_tssent.end()) {
                take_failure(*holder->second, event);
            }
            return;
        case Event::Kind::reboot:
            target.boots.restart_sent(event.id, event.time, clamp_time(event.tsexec));
            return;
        default:
            break;
    }
    const auto found = target.by_id.find(event.id);
    if (found == target.by_id.end()) {
        return;
    }
    if (event.kind == Event::Kind::unsent) {
        withdraw_attempt(*found->second, run, target);
    } else {
        note_on_entry(*found->second, event);
    }
}

Run& Ledger::note_run(const Event& event, bool simulated) {
    const auto [slot, fresh] = runs_.try_emplace(event.run);
    Run& run = slot->second;
    if (fresh) {
        run.ordinal = runs_.size();
        run.started = event.time;
        run.simulated = simulated;
        run.afresh = event.afresh;
    }
    if (!event.mission.empty()) {
        run.mission = event.mission;
    }
    if (!event.plan.empty()) {
        run.plan = event.plan;
    }
    run.ended = run.ended || event.kind == Event::Kind::end;
    return run;
}

Entry& Ledger::add_entry(const Event& event, const Run& run, Satellite& satellite) {
    Entry& entry = entries_.emplace_back(Entry{event.id, event.command, event.tssent, event.tsexec});
    entry.first_attempt = satellite.boots.mark(event.time);
    entry.ordinal = satellite.stamped;
    entry.first_run = &run;
    entry.simulated = &satellite == &satellites_[1];
    satellite.by_id[entry.id] = &entry;
    if (const std::size_t hyphen = entry.id.find('-'); hyphen != std::string::npos) {
        satellite.by_stem[std::string_view(entry.id).substr(0, hyphen)].push_back(&entry);
    }
    if (entry.tssent != 0) {
        ++satellite.stamped;
        Entry*& holder = satellite.by_tssent[entry.tssent];
        if (holder != nullptr) {
            const bool is_another = holder->attempts > 0 && holder->command != entry.command;
            entry.rival = is_another ? holder : holder->rival;
        }
        holder = &entry;
    }
    return entry;
}

void Ledger::add_attempt(const Event& event, Run& run, Satellite& satellite) {
    const auto found = satellite.by_id.find(event.id);
    Entry& entry = found != satellite.by_id.end() ? *found->second : add_entry(event, run, satellite);
    if (entry.attempts > 0) {
        undo_[&entry] = {entry.status, entry.last_attempt, entry.last_run};
    }
    if (entry.attempts == 0 || entry.last_run != event.run) {
        run.sent.push_back(&entry);
    }
    ++entry.attempts;
    entry.last_attempt = event.time;
    entry.last_run = event.run;
    // If it fails again, that is a new failure.
    entry.held = false;
    entry.released = false;
    if (entry.status == Status::sent) {
        entry.status = Status::unconfirmed;
    }
}

void Ledger::withdraw_attempt(Entry& entry, Run& run, Satellite& satellite) {
    satellite.boots.restart_withdrawn(entry.id);
    --entry.attempts;
    if (entry.attempts == 0) {
        satellite.by_id.erase(entry.id);
        satellite.stamped -= entry.tssent != 0 ? 1 : 0;
        std::erase(run.sent, &entry);
        return;
    }
    const Undo& before = undo_[&entry];
    entry.status = std::max(entry.status, before.status);
    entry.last_attempt = before.last_attempt;
    entry.last_run = before.last_run;
}

void Ledger::forget_commands() {
    for (Satellite& each : satellites_) {
        each.by_id.clear();
        each.by_stem.clear();
    }
}

const Entry* Ledger::find(std::string_view id) const {
    const auto& by_id = satellite(simulated_).by_id;
    const auto found = by_id.find(id);
    return found != by_id.end() ? found->second : nullptr;
}

const Entry* Ledger::find_by_tssent(std::uint64_t tssent) const {
    const auto& by_tssent = satellite(simulated_).by_tssent;
    const auto found = by_tssent.find(tssent);
    return found != by_tssent.end() ? found->second : nullptr;
}

std::vector<const Entry*> Ledger::find_all(std::string_view stem) const {
    const auto& by_stem = satellite(simulated_).by_stem;
    const auto found = by_stem.find(stem);
    if (found == by_stem.end()) {
        return {};
    }
    std::vector<const Entry*> all = found->second;
    std::erase_if(all, [](const Entry* entry) { return entry->attempts == 0; });
    return all;
}

const Entry* Ledger::find_latest(std::string_view stem) const {
    const std::vector<const Entry*> all = find_all(stem);
    return all.empty() ? nullptr : all.back();
}

bool Ledger::crowded_out(const Entry& entry) const {
    return satellite(simulated_).stamped > entry.ordinal + remembered_stamps;
}

bool Ledger::tssent_taken(const Entry& entry) const {
    return entry.rival != nullptr && !rebooted_since(entry.rival->first_attempt) && !crowded_out(*entry.rival);
}

bool Ledger::ended(const std::string& run) const {
    const auto found = runs_.find(run);
    return found != runs_.end() && found->second.ended;
}

}  // namespace groundpipe::pass
