#include "cli/process.hpp"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>

#include "cli/streams.hpp"

namespace groundpipe::cli {
namespace {

constexpr Millis signal_period = 10;
constexpr Millis tick_period = 200;
constexpr Millis time_to_obey = 3500;
// A process that the kernel holds in a driver outlasts even SIGKILL.
constexpr Millis time_to_die = 1000;

[[noreturn]] void become(const std::string& program, const Invocation& invocation, const File& nothing,
                         pid_t parent) {
    std::vector<char*> words;
    words.reserve(invocation.words.size() + 1);
    for (const std::string& word : invocation.words) {
        words.push_back(const_cast<char*>(word.c_str()));
    }
    words.push_back(nullptr);
    std::signal(SIGTERM, SIG_DFL);
    const bool is_set_up = ::prctl(PR_SET_PDEATHSIG, SIGTERM) == 0 && ::getppid() == parent &&
                           ::dup2(nothing.fd(), STDIN_FILENO) >= 0 &&
                           (invocation.out == nullptr || ::dup2(invocation.out->fd(), STDOUT_FILENO) >= 0) &&
                           (invocation.err == nullptr || ::dup2(invocation.err->fd(), STDERR_FILENO) >= 0) &&
                           (invocation.keep == nullptr || ::fcntl(invocation.keep->fd(), F_SETFD, 0) == 0);
    if (is_set_up) {
        ::execv(program.c_str(), words.data());
    }
    std::perror(program.c_str());
    ::_exit(static_cast<int>(Exit::io));
}

class Child {
public:
    explicit Child(const Invocation& invocation) {
        const std::string program =
            std::filesystem::read_symlink("/proc/self/exe").replace_filename(invocation.words[0]);
        const File nothing = File::open("/dev/null", O_RDONLY);
        const pid_t parent = ::getpid();
        pid_ = ::fork();
        if (pid_ < 0) {
            throw_errno("cannot run " + program);
        }
        if (pid_ == 0) {
            become(program, invocation, nothing, parent);
        }
    }
    Child(const Child&) = delete;
    Child& operator=(const Child&) = delete;
    ~Child() { signal(SIGKILL); }

    // Returns whether it ended within that time.
    bool wait(Millis patience) {
        const Millis deadline = steady_clock() + patience;
        while (!ended_ && steady_clock() < deadline) {
            ended_ = ::waitpid(pid_, &status_, WNOHANG) == pid_;
            ::usleep(ended_ ? 0 : 2000);
        }
        return ended_;
    }

    void signal(int number) const {
        if (!ended_) {
            ::kill(pid_, number);
        }
    }

    [[nodiscard]] int status() const { return status_; }

private:
    pid_t pid_ = 0;
    int status_ = 0;
    bool ended_ = false;
};

}  // namespace

Outcome run_tool(const Invocation& invocation) {
    const std::string& name = invocation.words[0];
    // Whoever started this program may have had it ignored, and then no status could be collected.
    std::signal(SIGCHLD, SIG_DFL);
    Child child(invocation);
    std::optional<Millis> stop_at;
    bool overdue = false;
    Millis last_tick = steady_clock();
    while (!child.wait(signal_period)) {
        if (stop_requested() && !stop_at) {
            stop_at = steady_clock() + invocation.grace;
        }
        overdue = wall_clock() >= invocation.deadline;
        if (overdue || (stop_at && steady_clock() >= *stop_at)) {
            child.signal(SIGTERM);
            break;
        }
        if (invocation.tick && steady_clock() - last_tick >= tick_period) {
            last_tick = steady_clock();
            invocation.tick();
        }
    }
    if (!child.wait(time_to_obey)) {
        child.signal(SIGKILL);
        child.wait(time_to_die);
        return {Exit::io, name + " hung and was killed"};
    }
    if (WIFSIGNALED(child.status())) {
        const bool as_told = stop_requested();
        return {as_told ? Exit::incomplete : Exit::io,
                fmt::format("{} was ended by a signal: {}", name, ::strsignal(WTERMSIG(child.status())))};
    }
    const auto code = static_cast<Exit>(WEXITSTATUS(child.status()));
    if (overdue && code != Exit::done) {
        return {code, name + " ran past its time and was stopped"};
    }
    return {code};
}

}  // namespace groundpipe::cli
