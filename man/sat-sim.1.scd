sat-sim(1)

# NAME

sat-sim - a stand-in for a satellite, on a pseudo-terminal

# SYNOPSIS

*sat-sim* [_options_] *--* _COMMAND_...++
*sat-sim* [_options_] [*--link* _PATH_]

# DESCRIPTION

The first form runs _COMMAND_ with GROUNDPIPE_PORT set, and exits with its status. The second
serves until stopped, and prints the terminal's name if there is no link. In both, *tc-send*(1)
knows the terminal for a rehearsal, and the journal keeps it apart from real passes.

# CTS-SAT-1

It takes bare commands into a UART buffer of 256 bytes, and Space Server and KISS frames into a
radio queue of 7, and reads both every 400 ms. It runs four commands a second, keeps an agenda
of 750, drops repeated tssents (in flight, only behind the guard), and answers in KISS with
CRCs.

These commands do their work: hello_world, the echo commands, config_set_int_var (the guard and
the beacon interval), log_set_sink_enabled_state, get_system_time, set_system_time,
available_telecommands, agenda_delete_all, reboot, the commands that write, read, hash and
delete a file, and the downloads: the built-in one and the blob. The v3 blob answers with its
own keys and any other as v2; the CRC-16 is a stand-in. Any other valid command only answers.

# ANY OTHER MISSION

It takes frames through the uplink's layers, finds the command in the definitions, and makes its
*ok* condition come true through the downlink's layers. Other fields keep plain values. Packets
with a counter are its beacons. A frame that it cannot read draws a warning. Where the downlink's
layers do not show where a packet ends, as with ax25 alone, it adds KISS.

# OPTIONS

*--mission*, *--key-file*, *--dict*, *--interface*, *--var*, *--state-dir*
	See *groundpipe*(7). Under cts1, a key makes it refuse commands without that signature.

*--link* _PATH_
	Make _PATH_ a link to the terminal.

*--files* _DIR_
	The satellite's files. The default is an empty file system in memory.

*--trace* _FILE_
	Append a JSON line for each execution: *name*, *args*, *tssent*, *tsexec*, *code*, *time*.

*--loss* _P_, *--duplicate* _P_, *--seed* _N_
	The share of frames lost, or doubled, each way; the seed decides which.

*--latency* _DURATION_, *--jitter* _DURATION_
	The delay each way, and a further random one.

*--poll* _DURATION_
	Read and run at another pace, for quick tests.

*--beacon* _DURATION_
	Between beacons: 20s under cts1-flight, 1s for a mission with counters, and otherwise 0, for none.

*--no-logs*
	Boot with radio logs off, as the real satellite does.

*--reboot-after* _DURATION_, *--fail* _NAME_[,_NAME_...]
	Reboot once; answer these commands with code 1, or with their *failed* condition.

# EXAMPLES

```
$ sat-sim -- sh -c 'tc-build --no-sign hello_world | tc-send --listen 1s | tlm-decode'
$ sat-sim --mission cts1-flight --trace ran.jsonl -- tc-send --await pass.built > downlink.kiss
```

# SEE ALSO

*groundpipe*(7), *groundpipe-mission*(5)
