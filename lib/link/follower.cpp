#include "link/follower.hpp"

#include <algorithm>
#include <condition_variable>
#include <mutex>
#include <thread>
#include <utility>

namespace groundpipe::link {
namespace {

using std::chrono::milliseconds;

constexpr Millis retry_period = 1000;
constexpr Millis slow_update = 1500;
constexpr Millis time_to_end = 1000;

}  // namespace

struct Follower::Shared {
    explicit Shared(Duty given) : duty(std::move(given)) {}

    void note(const std::string& text) {
        const std::lock_guard lock(mutex);
        notes.push_back(fmt::format("{}: {}", duty.name, text));
    }

    void set_fault(const std::string& cause) {
        const std::lock_guard lock(mutex);
        fault = cause;
    }

    // Gives the time at which it is next due.
    Millis update() {
        const bool is_new = !daemon;
        if (is_new) {
            daemon.emplace(duty.address);
        }
        const Millis start = steady_clock();
        const Millis due = duty.update(*daemon, is_new, [this](const std::string& text) { note(text); });
        const Millis taken = steady_clock() - start;
        if (taken > slow_update && !is_new && !std::exchange(was_slow, true)) {
            note(fmt::format("{} is slow: it took {} to answer", duty.address, format_duration(taken)));
        }
        if (const std::optional<Millis> since = std::exchange(lost_since, std::nullopt)) {
            note(fmt::format("{} is back after {}", duty.address, format_duration(steady_clock() - *since)));
        }
        set_fault("");
        return due;
    }

    void lose(const std::string& cause) {
        daemon.reset();
        set_fault(cause);
        if (!lost_since) {
            lost_since = steady_clock();
            note(fmt::format("outage at {}: {}; trying again", format_time(wall_clock()), cause));
        }
    }

    void serve() {
        std::unique_lock lock(mutex);
        while (!is_stopped) {
            lock.unlock();
            Millis pause = retry_period;
            try {
                pause = update() - wall_clock();
            } catch (const std::exception& failure) {
                lose(failure.what());
            }
            lock.lock();
            changed.wait_for(lock, milliseconds(std::max<Millis>(pause, 1)), [this] { return is_stopped; });
        }
        has_ended = true;
        changed.notify_all();
    }

    // The thread's own.
    Duty duty;
    std::optional<Hamlib> daemon;
    std::optional<Millis> lost_since;
    bool was_slow = false;

    std::mutex mutex;
    std::condition_variable changed;
    std::vector<std::string> notes;
    std::string fault = duty.address + " never answered";
    bool is_stopped = false;
    bool has_ended = false;
};

Follower::Follower(Duty duty) : shared_(std::make_shared<Shared>(std::move(duty))) {
    // Detached, because a connection that is being made cannot be called back.
    std::thread([shared = shared_] { shared->serve(); }).detach();
}

Follower::~Follower() {
    const std::lock_guard lock(shared_->mutex);
    shared_->is_stopped = true;
    shared_->changed.notify_all();
}

std::vector<std::string> Follower::take_notes() {
    const std::lock_guard lock(shared_->mutex);
    return std::exchange(shared_->notes, {});
}

std::string Follower::stop() {
    std::unique_lock lock(shared_->mutex);
    shared_->is_stopped = true;
    shared_->changed.notify_all();
    shared_->changed.wait_for(lock, milliseconds(time_to_end), [this] { return shared_->has_ended; });
    return shared_->fault.empty() ? ""
                                  : fmt::format("the {} was not following: {}", shared_->duty.name, shared_->fault);
}

}  // namespace groundpipe::link
