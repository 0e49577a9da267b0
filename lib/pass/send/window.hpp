// The jobs whose turn it is. It moves each through its states, and picks what goes out next.
#pragma once

#include "pass/send/ending.hpp"
#include "pass/send/gate.hpp"

namespace groundpipe::pass {

class Window {
public:
    Window(const SendOptions& options, Logbook& logbook, JobList& plan, const Rules& rules,
           Confirmation& confirmation, RoundTrip& round_trip)
        : options_(options),
          logbook_(logbook),
          plan_(plan),
          rules_(rules),
          confirmation_(confirmation),
          round_trip_(round_trip) {}

    void set_probe(Job probe) { prober_.set_own(std::move(probe)); }

    /// The job or the probe that is to go out now, if any.
    [[nodiscard]] Job* choose();
    /// All its frames have left.
    void sent(Job& job);

    void link_answered();
    void uplink_heard(Millis time);
    void port_lost();
    void download_progressed();
    void download_ended() { download_until_ = 0; }
    [[nodiscard]] LinkWatch& link() { return link_; }

    /// The first reason stands, except against a signal or a fault.
    void stop(Ending why);
    [[nodiscard]] Ending ending() const { return ending_; }
    /// Whether any message is still to be sent or answered.
    [[nodiscard]] bool busy() const;
    [[nodiscard]] bool holds_for_download() const { return logbook_.now() < download_until_; }

private:
    void end_expired_waits();
    void admit();
    [[nodiscard]] bool guard_is_due() const;
    [[nodiscard]] bool has_room_for(const Job& job) const;
    [[nodiscard]] bool link_must_answer_before(const Job* next) const;
    [[nodiscard]] bool ends_in_silence() const;
    void start_turn(Job& job);
    [[nodiscard]] Verdict judge(const Job& job);
    void end_turn(Job& job, std::string_view reason);
    void end_scheduled_turn(Job& job);
    void settle_aired(Job& job);
    [[nodiscard]] Millis time_to_listen(const Job& job) const;

    const SendOptions& options_;
    Logbook& logbook_;
    JobList& plan_;
    const Rules& rules_;
    Confirmation& confirmation_;
    RoundTrip& round_trip_;
    LinkWatch link_;
    Prober prober_{options_, link_, round_trip_};
    JobQueue queue_{options_, logbook_, plan_, rules_};
    Gate gate_{options_, logbook_, rules_, confirmation_, link_, prober_, queue_};

    /// Those that are ready, sending or listening, and those that are aired.
    std::vector<Job*> in_flight_;
    std::vector<Job*> aired_;
    Job* guard_ = nullptr;
    Millis download_until_ = 0;
    Ending ending_ = Ending::none;
};

}  // namespace groundpipe::pass
