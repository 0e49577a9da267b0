tlm-files(1)

# NAME

tlm-files - rebuild downlinked files

# SYNOPSIS

*tlm-files* *--dir* _DIR_ [_options_] [_RECORDS_...]

# DESCRIPTION

Reads *tlm-decode*(1)'s records and builds files under _DIR_, across runs. Chunks may be
repeated, out of order, in either layout, and from any pass or station.

A file is _DIR_/download-_N_.part until it is whole. Then it takes the satellite's path, made
safe so that it stays under _DIR_; an existing file is never replaced. Progress is saved
whenever the input pauses. Delete a .part file to give it up.

It prints a JSON line for each file that the run added to or that is unfinished: *path*, *name*
(on the satellite), *size*, *complete*, *missing* ([start, end) pairs), *sha256*, *verified* and
*received_bytes*. A file that fails its hash is not complete, and has *expected_sha256*. The
exit status is 4 while any file is unfinished.

# OPTIONS

*--mission*, *--state-dir*
	Accepted for uniformity; all state is in _DIR_.

*--dir* _DIR_
	The folder.

*--name* _PATH_
	The path on the satellite, for chunks that the records leave unnamed. With *--request*, only
	that file is asked for.

*--request*
	Print instead the plan that fetches the gaps, and the hash if none is known. Gaps up to four
	chunks apart become one request. Records are still read first, unless standard input is a
	terminal.

*--blob*
	As *--request*, through the download blob, since the built-in command works only 40 times a
	boot. Building this plan needs *--hazardous-ok*.

# EVIDENCE

Chunks carry no name. These do:

*The blob's response*
	Gives the name and size, and the hash if the whole file was asked for.

*The closing log line*
	Gives the name and the request's length. That is taken for the size only if the request began
	at 0 and did not end on a whole chunk. A request for an odd-sized beginning of a file looks the
	same, so trust *verified* over *complete*.

*The hash command's response*
	Gives a size and a hash but no name. It verifies any file whose content matches; until then it
	is lent to the download of that size, or to the one next to it.

*An extended beacon*
	Gives the start of the hash of the name.

The chunks of one request join an earlier download only together, and only if no byte and no
evidence contradicts it. If several unfinished downloads would fit, they are kept apart. Unnamed
chunks that merely fall into the gaps of the only unfinished download cannot be told from its
own; only a hash catches that.

# EXAMPLES

```
$ tlm-decode downlink.kiss | tlm-files --dir files
$ tlm-files --dir files --name log.txt --request < /dev/null
comms_bulk_file_downlink_start(log.txt,0,0)
fs_read_file_sha256_hash_json(log.txt,0,0)
```

# SEE ALSO

*groundpipe*(7), *groundpipe-state*(5)
