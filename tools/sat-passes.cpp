#include "cli/run/predict.hpp"
#include "cli/sky.hpp"

int main(int argc, char** argv) {
    using namespace groundpipe;
    cli::Tool tool("sat-passes",
                   R"(Predict the passes of satellites over a station.

Usage: sat-passes [OPTIONS])",
                   R"(  sat-passes --elements sat.tle --station 50.8688,-114.291,1279 --to +7d --format text
  sat-passes --satellite 69015 --min-elevation 10 --count 1)");
    cli::PredictArguments arguments;
    tool.settings(cli::sky_settings);
    tool.settings({cli::Setting::mission});
    tool.time("--from", arguments.from, "The beginning of the window (now)");
    tool.time("--to", arguments.to, "Its end (a day later)");
    tool.number("--count", arguments.count, 1U, 100'000'000U,
                "Only the first N; without --to, of the next 30 days");
    tool.choice("--format", arguments.format, cli::row_formats, "A JSON line a pass, a table to read, or CSV");
    return tool.run(argc, argv,
                    [&](const cli::Settings& settings) { return cli::run_predict(arguments, settings); });
}
