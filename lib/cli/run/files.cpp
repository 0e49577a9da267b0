#include "cli/run/files.hpp"

#include <unistd.h>

#include <algorithm>

#include "base/text.hpp"
#include "cli/log.hpp"
#include "cli/streams.hpp"
#include "pass/files/assembler.hpp"
#include "pass/files/request.hpp"

namespace groundpipe::cli {
namespace {

// Progress is saved whenever the input pauses, and at least this often while it does not.
constexpr Millis input_pause = 30;
constexpr Millis checkpoint_period = 5000;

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
    return read_records(arguments.files, take, checkpoint, input_pause);
}

Exit print_plan(const FilesArguments& arguments, const pass::Store& store, Output& output) {
    Exit code = Exit::done;
    for (const pass::Download& download : store.downloads) {
        if (!is_wanted(store, download) || (!arguments.name.empty() && download.name != arguments.name)) {
            continue;
        }
        try {
            for (const std::string& line : request_plan(download, arguments.blob)) {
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
        if (wanted && download.fails_hash()) {
            error(
                fmt::format("{}: the SHA-256 hash does not match the satellite's; --request fetches the file again",
                            store.path_of(download)));
        }
        code = wanted ? Exit::incomplete : code;
    }
    return code;
}

}  // namespace

Exit run_files(const FilesArguments& arguments) {
    if (arguments.dir.empty()) {
        throw UsageError("give --dir DIR, the folder for the files");
    }
    pass::Store store(arguments.dir);
    pass::Assembler assembler(store, arguments.name, warn);
    catch_stop_signals();
    const std::size_t refused = take_input(arguments, assembler);
    assembler.finish();
    progress("");
    Output output;
    const Exit code =
        arguments.request || arguments.blob ? print_plan(arguments, store, output) : print_files(store, output);
    output.flush();
    return code == Exit::done && refused > 0 ? Exit::refused : code;
}

}  // namespace groundpipe::cli
