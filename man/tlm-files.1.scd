tlm-files(1)

# NAME

tlm-files - rebuild downlinked files

# SYNOPSIS

*tlm-files* *--dir* _DIR_ [_options_] [_RECORDS_...]

# DESCRIPTION

Reads *tlm-decode*(1)'s records and builds files under _DIR_, across runs. Chunks may be
repeated, out of order, in either layout, and from any pass or station.

A file is _DIR_/download-_N_.part until it is complete. Then it takes the satellite's path, made
safe so that it stays under _DIR_. An existing file is never replaced or taken back: another
version becomes _PATH_.1, and so on. Progress is saved whenever the input pauses. Reading the same
records again changes nothing. Delete a .part file to give it up; a folder holds at most 1,000
that lack bytes.

It prints a JSON line for each file that the run added to or that is unfinished: *path*, *name*
(on the satellite), *size*, *complete*, *missing* ([start, end) pairs), *sha256*, *verified* and
*received_bytes*. A file that fails its hash is not complete, and has *expected_sha256*. The
exit status is 4 while any file is unfinished, or may have changed aboard.

*complete*
	Every byte is known to belong to that file: a hash from the satellite matches, or the whole of
	it came in one unbroken request. Pieces of several requests need the hash, even under one name,
	because the file may have changed between them.

*verified*
	The satellite's latest hash of it matches. The latest is told by the time of reception, or else
	by tssent, or else by the order of reading. The blob's hash of a range counts if it differs.

# OPTIONS

*--mission*, *--state-dir*
	See *groundpipe*(7). All that tlm-files keeps is in _DIR_.

*--journal* _FILE_
	Read for the requests that this station sent. The default is journal.jsonl in the state folder.

*--dir* _DIR_
	The folder.

*--name* _PATH_
	The path on the satellite, for chunks that the records leave unnamed. With *--request*, only
	that file is asked for.

*--request*
	Print instead the plan that fetches the gaps, and the hash unless one came with the name. Gaps up
	to four chunks apart become one request. For a file that lacks only proof, it asks for the hash
	and the few chunks in doubt. Records are still read first, unless standard input is a terminal.

*--blob*[=v2|v3], *--blob-version* v2|v3
	As *--request*, through the download blob, since the built-in command works only 40 times a
	boot. The default is v2.

*--wait-lock* _DURATION_
	One tlm-files at a time may use a folder. Another waits, and after half a second says so on
	standard error; a signal ends it. With this option it gives up after _DURATION_, having read
	nothing, and exits 3. Without it, it waits for as long as it takes.

# EVIDENCE

Chunks carry no name. These do:

*The blob's response*
	Gives the name and size, and the hash if the whole file was asked for; v2, v3 and the ADCS blob
	are read. Of a response that lost a part, the rest counts, and so does a hash cut to no fewer
	than 16 digits.

*The closing log line*
	Gives the name and the request's length. That is taken for the size only if the request began
	at 0 and did not end on a whole chunk. A request for just the beginning of a file looks the
	same, so the file stays unfinished if the journal has such a request. One from another station
	cannot be told, except by *verified*.

*The hash command's response*
	Gives a size and a hash but no name. It verifies any file whose content matches; until then it
	is lent to the download of that size, or to the one next to it. Failing that, finished files of
	that size are not verified until they are hashed again.

*An extended beacon*
	Gives the start of the hash of the name.

The chunks of one request join an earlier download only together, and only if no byte and no
evidence contradicts it. If several unfinished downloads would fit, they are kept apart. Unnamed
chunks that merely fall into the gaps of the only one are kept there as a guess, and dropped if
the hash or a named request disagrees.

A request is unbroken if its chunks follow on from each other and from the record that names them,
in one input, with no silence over 1 s (2 s for times in whole seconds) and no two damaged packets
between. Records without times, or with times to the minute, show no silence: there, only a hash
catches a fade that ends one file and resumes another at the very next offset.

# EXAMPLES

```
$ tlm-decode downlink.kiss | tlm-files --dir files
$ tlm-files --dir files --name log.txt --request < /dev/null
comms_bulk_file_downlink_start(log.txt,0,0)
fs_read_file_sha256_hash_json(log.txt,0,0)
```

# SEE ALSO

*groundpipe*(7), *groundpipe-state*(5)
