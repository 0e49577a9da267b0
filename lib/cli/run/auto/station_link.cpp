#include "cli/run/auto/station_link.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <utility>

#include "cli/run/send_loop.hpp"
#include "cli/streams.hpp"
#include "link/connection.hpp"

namespace groundpipe::cli {
namespace {

// A run that a driver still holds this long after LOS is ended by SIGALRM, so that the next can take over.
constexpr Millis longest_overrun = 600'000;

class StationLink final : public pass::PassLink {
public:
    StationLink(const PassRequest& request, SendSetup& setup, std::unique_ptr<Tracker> tracker,
                const pass::PassRecord& record, const File& downlink)
        : tracker_(std::move(tracker)),
          record_(record),
          connection_(port_options(request.send_settings, setup.mission()),
                      [this](const std::string& line) { outages_.push_back(line); }),
          relay_(request.send_settings.state_dir(), downlink.fd()),
          wants_kiss_(setup.kiss_test(request.send.output)) {
        connection_.expect(record.simulated);
        const Millis left = std::max<Millis>(record.prediction.pass.los - wall_clock(), 0);
        ::alarm(static_cast<unsigned>((left + longest_overrun) / 1000));
    }

    void drive(pass::Sender& sender, const std::function<bool()>& should_end) override {
        const File no_input = File::open("/dev/null", O_RDONLY);
        pass::MessageReader reader(no_input.name(), false, [](const pass::Message&) {});
        connection_.maintain();
        SendLoop loop(sender, connection_, relay_, no_input, reader);
        loop.set_hooks({.wants_kiss = wants_kiss_, .should_end = should_end});
        loop.run(0);
    }

    [[nodiscard]] bool is_broken() const override { return relay_.broken(); }

    std::vector<std::string> take_outages() override {
        if (tracker_) {
            std::ranges::move(tracker_->take_notes(), std::back_inserter(outages_));
        }
        return std::exchange(outages_, {});
    }

    std::vector<pass::Finding> close() override {
        std::vector<pass::Finding> faults;
        // After a signal the next run takes the pass up, and judges.
        const bool is_over = !stop_requested() || wall_clock() >= record_.prediction.pass.los;
        for (const std::string& fault : tracker_ ? tracker_->stop() : std::vector<std::string>{}) {
            faults.push_back({Exit::io, fault, "Check the daemon and its device."});
        }
        if (connection_.outage()) {
            faults.push_back({Exit::io, "the port was lost at the end of the pass: " + *connection_.outage(),
                              "Check the radio and its cable, or the program at the other end."});
        }
        faults.resize(is_over ? faults.size() : 0);
        try {
            relay_.finish();
        } catch (const IoError& fault) {
            faults.push_back({Exit::io, fault.what(), "The pass ended there. Free some space."});
        }
        ::alarm(0);
        return faults;
    }

private:
    std::unique_ptr<Tracker> tracker_;
    const pass::PassRecord& record_;
    std::vector<std::string> outages_;
    link::Connection connection_;
    Relay relay_;
    std::function<bool(ByteView)> wants_kiss_;
};

}  // namespace

std::unique_ptr<pass::PassLink> open_station_link(const PassRequest& request, SendSetup& setup,
                                                  std::unique_ptr<Tracker> tracker, const pass::PassRecord& record,
                                                  const File& downlink) {
    return std::make_unique<StationLink>(request, setup, std::move(tracker), record, downlink);
}

}  // namespace groundpipe::cli
