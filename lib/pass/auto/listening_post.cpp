#include "pass/auto/listening_post.hpp"

#include "pass/folder/workplace.hpp"
#include "pass/send/journal.hpp"

namespace groundpipe::pass {
namespace {

constexpr Millis tending_period = 250;
constexpr Millis saving_period = 30'000;
// Bytes that are closer together than this are one stretch of signal.
constexpr Millis longest_lull = 3000;

}  // namespace

ListeningPost::ListeningPost(Ground& ground, std::string dir, PassRecord& record)
    : ground_(ground),
      dir_(std::move(dir)),
      record_(record),
      downlink_(new_downlink_in(dir_, record.simulated, ground.now())),
      link_(ground.open_link(record, downlink_)),
      saved_(ground.now()) {}

bool ListeningPost::lasts_until(Millis end) {
    return ground_.now() < end && !ground_.told_to_stop() && !link_->is_broken();
}

bool ListeningPost::listen(Millis end, const std::function<bool()>& has_work) {
    if (!lasts_until(end)) {
        return false;
    }
    // A journal that fails must not cost the downlink.
    const auto with_journal = [&](const auto& step) {
        try {
            step();
        } catch (const Error& fault) {
            record_.add({Exit::io, fault.what()});
        }
    };
    SendOptions options = ground_.send_options();
    options.plan = "listening";
    options.until = end;
    options.listen = end - ground_.now();
    Ledger ledger(record_.simulated);
    with_journal([&] { read_journal(ground_.journal(), ledger, [](const std::string&) {}); });
    const auto record = [&](const Event& event) {
        with_journal([&] { Journal(ground_.journal()).append({&event, 1}); });
    };
    Sender sender(options, ledger, record, ground_.now());

    bool is_woken = false;
    Millis asked = ground_.now();
    link_->drive(sender, [&] {
        tend();
        if (!is_woken && std::abs(ground_.now() - asked) >= tending_period) {
            asked = ground_.now();
            is_woken = has_work();
        }
        return is_woken;
    });
    sender.close(ground_.now());
    return is_woken;
}

void ListeningPost::take_stock() {
    const Millis now = ground_.now();
    if (const std::uint64_t size = downlink_.size(); size != std::exchange(size_, size)) {
        if (record_.heard.empty() || now - record_.heard.back().to > longest_lull) {
            record_.heard.push_back({now, now});
        }
        record_.heard.back().to = now;
        downlink_.sync();
    }
}

void ListeningPost::tend() {
    const Millis now = ground_.now();
    if (std::abs(now - tended_) < tending_period) {
        return;
    }
    tended_ = now;
    try {
        take_stock();
    } catch (const IoError& fault) {
        record_.add({Exit::io, fault.what()});
    }
    const std::vector<std::string> outages = link_->take_outages();
    record_.outages.insert(record_.outages.end(), outages.begin(), outages.end());
    if (!outages.empty() || now - saved_ >= saving_period) {
        save();
    }
}

void ListeningPost::save() {
    saved_ = ground_.now();
    record_.ended = saved_;
    try {
        save_pass_record(record_, dir_);
    } catch (const IoError& fault) {
        record_.add({Exit::io, fault.what()});
    }
}

void ListeningPost::close() {
    for (Finding& finding : link_->close()) {
        record_.add(std::move(finding));
    }
    tended_ = 0;
    tend();
    save();
}

}  // namespace groundpipe::pass
