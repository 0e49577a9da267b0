groundpipe-development(7)

# NAME

groundpipe-development - building, testing and using the library

# TARGETS

On Debian 12 or later and Ubuntu 24.04 or later, each target installs the packages that it
lacks, with sudo if need be. Elsewhere scripts/setup lists them. 64-bit Linux is required, and
only Debian 12 and 13 on x86-64 have been tested.

[[ make
:[ The tools in build/bin, and the manual in build/man
|  make demo
:  One command and one predicted pass against the simulator, with its report
|  make test
:  tests/unit (doctest), then tests/cli (pytest), which drives the binaries
|  make sanitize
:  The same under ASan and UBSan, and the fuzzers' regression inputs
|  make fuzz
:  libFuzzer on each target for FUZZ_SECONDS (300); FUZZ_TARGETS picks some
|  make lint
:  clang-format, clang-tidy, shellcheck, mypy, flake8 and the layout below
|  make format
:  Applies clang-format
|  make bench
:  See *groundpipe-performance*(7)
|  make install
:  Takes PREFIX and DESTDIR
|  make package
:  A .deb in build

\.ci/run does lint, and test with warnings as errors; with sanitize it would pass half an hour
on two cores. Tests that need the reference
vectors and recordings look for them in \../shared, and are reported as skipped without them.
The tests use Debian's direwolf as a real TNC with audio in pipes, Hamlib's daemons with their
dummy devices, and Chromium. Lines that start with "$ "
in the README and the manual run as a test. flake8, and the checks on
nested conditionals and cognitive complexity, leave out the files in scripts/lint-exempt, to
which nothing is added.

# LAYOUT

A folder of lib includes only from its own row and the rows above.

[[ base
:[ Bytes, text, time, JSON, files, errors
|  dictionary, framing, orbit
:  The COSMOS language; the layers, which framing/kinds.cpp finds by name; elements, SGP4 and passes
|  capture, link
:  Input formats; ports and Hamlib
|  missions
:  Mission files, the built-in ones too, and COSMOS projects; conditions; the way from a downlink to its packets
|  cts1
:  CTS-SAT-1's commands, packets and debug UART
|  pass, sim
:  Plans, sending, pass folders, the queue, records, files and reports; the stand-in satellite
|  cli
:  Options, settings, logging, and in run each tool's input and output

A file in tools only declares options. Codecs touch no file, clock or log. The sender and the
simulator are state machines that are given the time. A sample of each stored format is in
tests/data.

In lib/pass/send, Window moves each Job through its states, Gate and Rules decide what may go,
Transmitter sends it, and Crediter journals what the downlink proves. They ask about the
satellite only through Confirmation, which pass/cts1 and pass/conditions implement. Released
functions of capture and the sender default to CTS-SAT-1, so capture/landmarks.hpp and
pass/send/default_mission.hpp declare what its folders define for them. Only released headers
there name its types.

In lib/pass/auto, run_autopilot is one run of *groundpipe-auto*. It reaches the clock, the port and
the other tools only through Ground, which cli/run/auto implements. Each plan gets its own Sender on
a port that stays open, so that no byte is lost between two plans.

The programs in lib/dictionary/ruby and python are compiled in, and run a project's scripts in
child processes.

SHA-256 uses OpenSSL's direct functions rather than EVP, whose start-up would dominate a short
run. libserialport opens and configures a device, but bytes go through its descriptor: version
0.1.1 takes a full queue for an error and a hang-up for silence. Hex and CRC-32C use AVX2 and
SSE 4.2 or ARMv8's CRC instructions where the processor has them, and JSON strings SSE2.
Otherwise the portable code runs, which the tests compare with the fast.

# THE LIBRARY

```
find_package(groundpipe REQUIRED)
target_link_libraries(app PRIVATE groundpipe::groundpipe)
```

Headers are included as in the tree, such as "cts1/command.hpp", in the namespace groundpipe.
Those in lib/installed-headers.txt are installed, and keep what they declare.
Linking needs the development packages of OpenSSL, fmt, simdjson, libserialport, libfec,
libcsv and zlib.
