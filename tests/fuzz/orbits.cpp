// The fuzz targets for elements, Hamlib's answers, and what a report is made from.
#include <netinet/in.h>
#include <sys/socket.h>

#include "base/text.hpp"
#include "fuzz.hpp"
#include "link/hamlib.hpp"
#include "orbit/element_file.hpp"
#include "orbit/passes.hpp"
#include "orbit/timetable.hpp"
#include "orbit/track.hpp"
#include "pass/report/page.hpp"
#include "pass/report/plan_folder.hpp"

namespace groundpipe::fuzz {
namespace {

void follow(const orbit::Satellite& satellite) {
    const orbit::Station station({50, -114, 1});
    const Millis from = satellite.sets().back().epoch();
    const Millis to = from + orbit::one_day / 2;
    orbit::Passes passes(satellite, station, 0, from);
    while (const std::optional<orbit::Pass> pass = passes.next(to)) {
        require(pass->aos <= pass->tca && pass->tca <= pass->los && pass->aos <= to && pass->los >= from);
        require(pass->max_elevation > -0.01 && pass->max_elevation <= 90 &&
                !orbit::Timetable().row(*pass, "").empty());
        const orbit::Track track(satellite.nearest(pass->aos), station, *pass, 30'000);
        for (const orbit::Pointing& each : plan_steering(track.pointings(), {0, 360, 0, 180}).path) {
            require(each.azimuth >= 0 && each.azimuth <= 360 && each.elevation >= 0 && each.elevation <= 180);
        }
    }
}

struct Loopback {
    Loopback() {
        sockaddr_in own{.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
        socklen_t size = sizeof own;
        require(::bind(listener.fd(), reinterpret_cast<sockaddr*>(&own), size) == 0 &&
                ::listen(listener.fd(), 1) == 0);
        require(::getsockname(listener.fd(), reinterpret_cast<sockaddr*>(&own), &size) == 0);
        address = fmt::format("tcp://127.0.0.1:{}", ntohs(own.sin_port));
    }

    File listener{::socket(AF_INET, SOCK_STREAM, 0), "listener"};
    std::string address;
};

}  // namespace

void fuzz_elements(Input input) {
    attempt([&] { return orbit::parse_place(input); });
    attempt([&] {
        for (const orbit::Satellite& satellite :
             satellites_of(orbit::parse_element_file(std::string(input), "fuzz").sets)) {
            attempt([&] { follow(satellite); });
        }
    });
}

// All that the daemon says, after a byte that picks the question.
void fuzz_hamlib(Input input) {
    static const Loopback loopback;
    const unsigned question = take_byte(input);
    link::Hamlib daemon(loopback.address);
    const File peer(::accept(loopback.listener.fd(), nullptr, nullptr), "peer");
    // A reset at the close, or the ports would run out.
    const linger abrupt{1, 0};
    ::setsockopt(peer.fd(), SOL_SOCKET, SO_LINGER, &abrupt, sizeof abrupt);
    peer.write(input);
    ::shutdown(peer.fd(), SHUT_WR);
    attempt([&] {
        if (question % 2 != 0) {
            daemon.point({1, 2});
            return;
        }
        const orbit::RotatorLimits limits = daemon.rotator_limits();
        const std::vector<orbit::Pointing> sky{{350, 0}, {10, 60}, {100, 89}, {170, 0}};
        for (const orbit::Pointing& each : plan_steering(sky, limits).path) {
            require(each.azimuth >= limits.min_azimuth && each.azimuth <= limits.max_azimuth);
        }
    });
    attempt([&] { return orbit::parse_rotator_limits(input); });
}

// A choice of plot, pass.json, summary.txt and records, with a ~ between them.
void fuzz_report(Input input) {
    const Input choice = take_until(input, '~');
    const Input stored = take_until(input, '~');
    std::vector<pass::PlotChoice> choices;
    pass::PassRecord record;
    attempt([&] { choices.push_back(pass::parse_plot_choice(choice)); });
    attempt([&] { record = pass::parse_pass_record(stored, "fuzz"); });
    pass::add_summary(take_until(input, '~'), record);
    pass::Digest digest(choices);
    JsonParser parser;
    for (const Input line : split(input, '\n')) {
        if (const JsonValue* each = parser.parse_object(line)) {
            digest.take(*each);
        }
    }
    const std::string page = report_page(record, digest, {});
    require(is_utf8(page) && !contains(page, "<x") && !contains(page, "\x1b"));
}

}  // namespace groundpipe::fuzz
