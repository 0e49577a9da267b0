#include "cli/run/files.hpp"

#include <unistd.h>

#include <algorithm>

#include "base/text.hpp"
#include "cli/log.hpp"
#include "cli/streams.hpp"
#include "pass/files/assembler.hpp"
#include "pass/files/own_requests.hpp"
#include "pass/files/request.hpp"

namespace groundpipe::cli {
namespace {

// Progress is saved whenever the input pauses, and at least this often while it does not.
constexpr Millis input_pause = 30;
constexpr Millis checkpoint_period = 5000;

// Waits for a folder that another process holds, a little at each call.
class FolderWait {
public:
    explicit FolderWait(const FilesArguments& arguments) : arguments_(arguments) {}

    void operator()() {
        const Millis waited = steady_clock() - start_;
        if (arguments_.wait_lock && waited >= *arguments_.wait_lock) {
            throw IoError(
                "{} is locked: another tlm-files is using the folder; end that one, or give a longer --wait-lock",
                arguments_.dir);
        }
        if (waited >= short_overlap && !announced_) {
            announced_ = true;
            warn(fmt::format("waiting for {}, which is locked: another tlm-files is using the folder",
                             arguments_.dir));
        }
        ::usleep(retry_period_us);
    }

private:
    static constexpr Millis short_overlap = 500;
    static constexpr useconds_t retry_period_us = 10'000;

    const FilesArguments& arguments_;
    Millis start_ = steady_clock();
    bool announced_ = false;
};

void show_progress(const pass::Download* download) {
    if (download != nullptr && shows_progress()) {
        const auto size = download->size();
        progress(fmt::format("{}: {}{} bytes", download->name.empty() ? "unnamed download" : download->name,
                             download->have.count(), size ? fmt::format(" of {}", *size) : ""));
    }
}

std::size_t take_input(const FilesArguments& arguments, pass::Assembler& assembler) {
    if (arguments.files.empty() && ::isatty(STDIN_FILENO) != 0) {
        return 0;
    }
    Millis saved = steady_clock();
    const auto checkpoint = [&] {
        show_progress(assembler.current());
        assembler.checkpoint();
        saved = steady_clock();
    };
    std::size_t count = 0;
    const auto take = [&](const JsonValue& record) {
        assembler.take(record);
        if (count++ % 1024 == 0) {
            steady_clock() - saved > checkpoint_period ? checkpoint() : show_progress(assembler.current());
        }
    };
    std::size_t refused = 0;
    for (const std::string& path : or_standard_input(arguments.files)) {
        assembler.begin_input();
        refused += read_records({path}, take, checkpoint, input_pause);
    }
    return refused;
}

std::optional<unsigned> blob_of(const FilesArguments& arguments) {
    constexpr unsigned default_version = 2;
    if (arguments.blob) {
        return arguments.blob_version.value_or(default_version);
    }
    return arguments.blob_version;
}

// For a file that is wanted although no byte is missing.
void explain(const pass::Store& store, const pass::Download& download) {
    const std::string path = store.path_of(download);
    if (download.fails_hash()) {
        error(fmt::format("{}: the SHA-256 hash does not match the satellite's; --request fetches the file again",
                          path));
    } else if (download.complete()) {
        warn(fmt::format("{}: a later hash differs, so the file may have changed aboard; --request settles it",
                         path));
    } else if (download.has_all()) {
        warn(fmt::format("{}: nothing yet proves that all its bytes are of this file; --request settles it", path));
    }
}

Exit print_plan(const FilesArguments& arguments, const pass::Store& store, Output& output) {
    Exit code = Exit::done;
    for (const pass::Download& download : store.downloads) {
        if (!is_wanted(store, download) || (!arguments.name.empty() && download.name != arguments.name)) {
            continue;
        }
        try {
            for (const std::string& line : request_plan_through(download, blob_of(arguments))) {
                output.line(line);
            }
        } catch (const InputError& fault) {
            error(fmt::format("{}: {}", store.path_of(download), fault.what()));
            code = Exit::incomplete;
        }
    }
    return code;
}

// The files that this run added to and those still wanted; all of them if it added to none.
Exit print_files(const pass::Store& store, Output& output) {
    const bool all = std::none_of(store.downloads.begin(), store.downloads.end(),
                                  [](const pass::Download& each) { return each.touched; });
    JsonWriter json(output.buffer());
    Exit code = Exit::done;
    for (const pass::Download& download : store.downloads) {
        const bool wanted = is_wanted(store, download);
        if (download.touched || wanted || (all && download.complete())) {
            write_download(json, store, download);
        }
        if (wanted) {
            explain(store, download);
            code = Exit::incomplete;
        }
    }
    return code;
}

}  // namespace

Exit run_files(const FilesArguments& arguments) {
    if (arguments.dir.empty()) {
        throw UsageError("give --dir DIR, the folder for the files");
    }
    // Stop signals are caught only after this, so that they end the wait at once.
    pass::Store store(arguments.dir, FolderWait(arguments));
    pass::Assembler assembler(store, arguments.name, warn);
    pass::OwnRequests requests(arguments.journal);
    assembler.set_beginning_test(
        [&](const std::string& name, std::uint64_t length) { return requests.has_beginning(name, length); });
    catch_stop_signals();
    const std::size_t refused = take_input(arguments, assembler);
    assembler.finish();
    progress("");
    Output output;
    const Exit code =
        arguments.request || blob_of(arguments) ? print_plan(arguments, store, output) : print_files(store, output);
    output.flush();
    return code == Exit::done && refused > 0 ? Exit::refused : code;
}

}  // namespace groundpipe::cli
