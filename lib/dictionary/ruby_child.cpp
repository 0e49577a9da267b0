#include "dictionary/ruby_child.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <utility>

#include "base/error.hpp"
#include "base/hex.hpp"
#include "base/text.hpp"
#include "dictionary/statements.hpp"

namespace groundpipe::dictionary {
namespace {

constexpr int child_channel = 3;
constexpr std::size_t max_message_size = 4 * max_definition_size;

constexpr const char* ruby_program =
#include "dictionary/ruby/child.rb.inc"
#include "dictionary/ruby/cosmos.rb.inc"
#include "dictionary/ruby/protocols.rb.inc"
    "Groundpipe::Wire.talk(nil)";

// Makes a module of each name and text among its arguments. A file in the working folder must not pass for a
// module.
constexpr const char* python_loader = R"(
import sys
sys.path[:] = filter(None, sys.path)
for name, text in zip(sys.argv[1::2], sys.argv[2::2]):
    sys.modules[name] = type(sys)(name)
    exec(compile(text, f"<{name}>", "exec"), vars(sys.modules[name]))
)";

std::vector<const char*> command_for(Language language) {
    if (language == Language::ruby) {
        return {"ruby", "--disable-gems", "-W0", "-Ku", "-e", ruby_program, nullptr};
    }
    return {"python3",
            "-Bu",
            "-Xutf8",
            "-c",
            python_loader,
            "groundpipe_wire",
#include "dictionary/python/groundpipe_wire.py.inc"
            ,
            "groundpipe_cosmos",
#include "dictionary/python/groundpipe_cosmos.py.inc"
            ,
            "groundpipe_protocols",
#include "dictionary/python/groundpipe_protocols.py.inc"
            ,
            "groundpipe_child",
#include "dictionary/python/groundpipe_child.py.inc"
            ,
            nullptr};
}

void encode(const Value& value, std::string& out) {
    if (const auto* array = value.as<Array>()) {
        out += fmt::format("a{} ", array->size());
        for (const Value& element : *array) {
            encode(element, out);
        }
    } else if (const auto* real = value.as<double>()) {
        out += fmt::format("f{:016x} ", std::bit_cast<std::uint64_t>(*real));
    } else if (const std::string* bytes = value.bytes()) {
        out.append(value.as<Block>() != nullptr ? "b" : "s").append(to_hex(as_bytes(*bytes))).append(" ");
    } else {
        out += value.is_null() ? "n " : fmt::format("i{} ", to_string(value));
    }
}

Value decode(std::string_view& tokens) {
    std::string_view token = take_until(tokens, ' ');
    if (consume(token, "a")) {
        Array array(std::min(parse_int<std::size_t>(token).value_or(0), tokens.size()));
        std::generate(array.begin(), array.end(), [&] { return decode(tokens); });
        return array;
    }
    if (consume(token, "i")) {
        return parse_value(token);
    }
    if (consume(token, "f")) {
        return std::bit_cast<double>(parse_int<std::uint64_t>(token, 16).value_or(0));
    }
    if (const bool text = consume(token, "s"); text || consume(token, "b")) {
        std::string bytes(as_text(parse_hex(token)));
        return text ? Value(std::move(bytes)) : Block{std::move(bytes)};
    }
    return {};
}

}  // namespace

RubyChild::RubyChild() : RubyChild(Language::ruby) {}

RubyChild::RubyChild(Language language) : name_(name_of(language)), block_(1U << 16U) {
    std::array<int, 2> ends{};
    if (::socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) {
        throw_errno(fmt::format("cannot start {}", name_));
    }
    channel_ = File(ends[0], std::string(name_));
    const File theirs(ends[1], std::string(name_));

    // What a definition prints must not end up among the commands, nor may it read the plan.
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, theirs.fd(), child_channel);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_adddup2(&actions, STDERR_FILENO, STDOUT_FILENO);
    // In a group of its own, so that whatever it starts ends with it.
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
    std::vector<const char*> arguments = command_for(language);
    const int fault =
        ::posix_spawnp(&pid_, arguments[0], &actions, &attributes, const_cast<char**>(arguments.data()), environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    if (fault != 0) {
        throw InputError("this needs {}, which cannot be started ({}); install the package {}", name_,
                         std::strerror(fault), arguments[0]);
    }
}

RubyChild::~RubyChild() {
    ::kill(-pid_, SIGKILL);
    ::waitpid(pid_, nullptr, 0);
}

void RubyChild::send(const Array& message) {
    std::string line;
    encode(message, line);
    line.back() = '\n';
    for (std::string_view rest = line; !rest.empty();) {
        const ssize_t count = ::send(channel_.fd(), rest.data(), rest.size(), MSG_NOSIGNAL);
        if (count < 0 && errno != EINTR) {
            throw InputError("{} ended unexpectedly", name_);
        }
        rest.remove_prefix(std::max<ssize_t>(count, 0));
    }
}

std::optional<Array> RubyChild::receive(Millis deadline) {
    while (!received_.ends_with('\n')) {
        const Millis left = deadline - steady_clock();
        if (left <= 0) {
            return std::nullopt;
        }
        if (channel_.readable(std::min<Millis>(left, 60'000))) {
            const ssize_t count = ::read(channel_.fd(), block_.data(), block_.size());
            if (count <= 0) {
                throw InputError("{} ended unexpectedly", name_);
            }
            if (received_.append(block_.data(), count).size() > max_message_size) {
                throw InputError("{}'s result is over the limit of {} bytes", name_, max_definition_size);
            }
        }
    }
    const std::string line = std::exchange(received_, {});
    std::string_view tokens = trim(line);
    Value message = decode(tokens);
    if (message.as<Array>() == nullptr || message.as<Array>()->size() != 3) {
        throw InputError("{} sent a message that makes no sense", name_);
    }
    return std::get<Array>(std::move(message));
}

}  // namespace groundpipe::dictionary
