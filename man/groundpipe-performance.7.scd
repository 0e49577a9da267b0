groundpipe-performance(7)

# NAME

groundpipe-performance - speed, memory and air time

# METHOD

*make bench* generates its data and prints the figures below in about five minutes.
BENCH_PARTS picks among decode, layers, build, deframe, scale, files, orbit and pass.
Each time is that of a whole
process with its output discarded. The two programs of a ratio take turns, and each counts with
its best of 2 to 200 runs.

These figures are from two AMD EPYC cores, Debian 12 and GCC 12.

# DECODING

The input is 200,000 hex packets with CRCs: half logs, a fifth beacons, the rest responses and
chunks. *tlm-decode* writes full JSON on one thread.

[[ *Work*
:[ *Result*
:[ *Bound*
|  Generated packets
:  0.23 x xxd -r -p
:  0.25
|  CTS-SAT-1's packets, repeated
:  0.25 x xxd -r -p
:  0.5
|  Generated packets as KISS
:  0.97 x hex input
:  1
|  Ten times the input
:  9.4 x as long
:  11
|  Peak memory at either size
:  7.6 MiB
:  16
|  A million space packets of 71 bytes and 27 fields
:  1.14 x xxd -p, in 7.7 MiB
:  1.5
|  HDLC with G3RUH from packed bits, in tc-frame
:  0.75 x xxd -p, in 6.6 MiB
:  2

# BUILDING AND DEFRAMING

[[ *Work*
:[ *Result*
:[ *Bound*
|  One signed command
:  1.10 x openssl version
:  1.5
|  One flight command
:  1.60 x openssl version
:  2
|  One command of a plugin with no scripts
:  1.12 x openssl version
:  2
|  200,000 signed commands
:  2.6 x sha256sum of the output
:  8
|  200,000 COSMOS commands
:  4.4 x sha256sum of the output
:  8
|  Deframing AX100
:  0.99 x libfec alone
:  1.5
|  Deframing NGHam
:  1.05 x libfec alone
:  1.5

The COSMOS command has seven parameters, a state and a polynomial, and needs no Ruby. Deframing
reads 50,000 frames, a quarter of them with four wrong bytes; the libfec loop is told where each
codeword starts.

# SCALE

*tlm-files* takes 11.2 times as long for 100 MB of shuffled chunks as for 10 MB, and 8.0 times as
long for 1,000 files as for 100 (bound 11). *tc-log* takes 11.4 times as long for a million
commands as for 100,000.

# PREDICTING

The station is in Calgary, with no mask. The month is FrontierSat's, and the 1,000 are 516 real low
orbits and 484 turned copies; without the captures, the orbits are invented. Times are multiples of
openssl version, on one thread. python3-ephem's include the start of Python.

[[ *Work*
:[ *sat-passes*
:[ *Bound*
:[ *python3-ephem*
|  30 days of one satellite
:  1.48, for 193 passes
:  1.8
:  259, for 193
|  A day of 1,000
:  13.5, for 6,861
:  40
:  7,917, for 6,856

Skyfield finds 6,861 too.

# A PASS

100 commands go to *sat-sim* in real time, with 500 ms of latency each way. Each figure is from
one seeded run, and is relative to sending every command once, blind.

[[ *tc-send options*
:[ *Loss*
:[ *Air time*
:[ *Duration*
|  --await --window 8
:  none
:  not measured
:  1.05 (bound 1.1)
|  --await --window 8
:  20%
:  1.98
:  2.60
|  --repeat 3
:  20%
:  3.00
:  3.02
|  --repeat 5
:  20%
:  5.00
:  5.04

All 100 commands ran in each lossy run. Air time counts the uplink alone: the attempts in the
journal, times *tc-check*'s estimate for each command.

# SEE ALSO

*groundpipe*(7), *groundpipe-passes*(7)
