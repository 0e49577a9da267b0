#include "cli/relay.hpp"

#include <unistd.h>

#include <climits>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>

#include "base/error.hpp"
#include "base/text.hpp"
#include "cli/log.hpp"
#include "cli/streams.hpp"

namespace groundpipe::cli {
namespace {

constexpr std::size_t max_backlog = 64U << 20U;

}  // namespace

struct Relay::Queue {
    mutable std::mutex mutex;
    std::condition_variable changed;
    std::deque<char> bytes;
    int fd = STDOUT_FILENO;
    int fault = 0;
    bool closed = false;

    void serve() {
        std::unique_lock lock(mutex);
        while (true) {
            changed.wait(lock, [&] { return closed || !bytes.empty(); });
            if (closed || fault != 0) {
                return;
            }
            const std::string piece(bytes.begin(),
                                    bytes.begin() + std::min<std::ptrdiff_t>(std::ssize(bytes), PIPE_BUF));
            std::string_view rest = piece;
            lock.unlock();
            const int result = write_fully(fd, rest);
            lock.lock();
            bytes.erase(bytes.begin(), bytes.begin() + std::ssize(piece) - std::ssize(rest));
            fault = fault != 0 ? fault : result;
            changed.notify_all();
        }
    }
};

Relay::Relay(std::string state_dir) : Relay(std::move(state_dir), STDOUT_FILENO) {}

Relay::Relay(std::string state_dir, int fd) : queue_(std::make_shared<Queue>()), state_dir_(std::move(state_dir)) {
    queue_->fd = fd;
    // Detached, because a write to a stalled reader cannot be called back.
    std::thread([queue = queue_] { queue->serve(); }).detach();
}

Relay::~Relay() {
    const std::lock_guard lock(queue_->mutex);
    queue_->closed = true;
    queue_->changed.notify_all();
}

void Relay::write(std::string_view bytes) {
    const std::lock_guard lock(queue_->mutex);
    queue_->bytes.insert(queue_->bytes.end(), bytes.begin(), bytes.end());
    if (queue_->bytes.size() > max_backlog && queue_->fault == 0) {
        queue_->fault = ENOBUFS;
    }
    queue_->changed.notify_all();
}

bool Relay::broken() const {
    const std::lock_guard lock(queue_->mutex);
    return queue_->fault != 0;
}

void Relay::finish() {
    std::unique_lock lock(queue_->mutex);
    while (!queue_->bytes.empty() && queue_->fault == 0) {
        if (queue_->changed.wait_for(lock, std::chrono::seconds(1)) == std::cv_status::timeout &&
            stop_requested()) {
            queue_->fault = EINTR;
        }
    }
    if (queue_->fault == 0) {
        return;
    }
    const std::string left(queue_->bytes.begin(), queue_->bytes.end());
    const std::string path = fmt::format("{}/undelivered-{}-{}", state_dir_, wall_clock(), ::getpid());
    const char* taker = queue_->fd == STDOUT_FILENO ? "standard output" : "the downlink's file";
    try {
        make_directories(state_dir_);
        replace_file(path, left, 0600);
        (queue_->fault == EPIPE ? trace : error)(
            fmt::format("{} that {} did not take: see {}", count_of(left.size(), "byte"), taker, path));
    } catch (const IoError& fault) {
        error(fmt::format("{} of the downlink lost: {}", count_of(left.size(), "byte"), fault.what()));
    }
    if (queue_->fd != STDOUT_FILENO) {
        throw IoError("cannot write {}: {}", taker, std::strerror(queue_->fault));
    }
    throw_output_fault(queue_->fault);
}

}  // namespace groundpipe::cli
