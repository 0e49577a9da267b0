groundpipe-formats(5)

# NAME

groundpipe-formats - the wire formats, and the readings chosen where the specifications are
silent

# CTS1 COMMANDS

```
CTS1+name(arg,arg)@tssent=N@tsexec=N@log_filename=F#sha256=H!     cts1
CTS1+name(arg,arg)@tssent=N@tsexec=N@resp_fname=F@sha256=H!       cts1-flight
```

[[ *Topic*
:[ *cts1*
:[ *cts1-flight*
|  Names
:  Any
:  The firmware's 242
|  Refused in arguments
:  + ! @ # ( ) , = :
:  , ) !
|  Spaces at a typed comma
:  Dropped
:  Kept
|  Response file
:  31 characters
:  63 characters
|  Timestamps
:  64 bits
:  19 digits
|  Length
:  The framing's
:  254; 215 by radio; 253 in an agenda file

Under cts1, _H_ is base64 of SHA-256 over all before the #, followed by the key. That is what
the specification asks for, and it is not an HMAC. It is compared in constant time.

The flight firmware ignores #sha256 and @log_filename. Its _H_ is hex of SHA-256 through the
closing parenthesis, with no key: a checksum. Authentication is the radio's HMAC, so the frame
on air comes from *tc-frame --as csp,ax100 --trailer hmac*.

# CTS-SAT-1 PACKETS

The CSP header C2 A2 8A 00, a type, up to 200 bytes, and a big-endian CRC-32C that some stations
strip. The types are 01 beacon, 02 peripheral beacon, 03 log, 04 response, 10 file chunk, 20 and
21 extended beacon, and 30 GNSS sample.

*A wrong CRC or none*
	A packet's length and terminator decide where they can. Otherwise the CRC counts as wrong if it
	is one byte off, or if that station's latest packets all had one. A short file chunk can still
	be misjudged where an archive changes from one form to the other; *--crc* settles it.

*Chunk layouts*
	sequenced, from the specification, has two counters before the offset; they wrap, so only the
	offset is trusted. offset, in flight, has the offset alone. Without *--mission*, each chunk is
	read both ways and weighed against those before it. The first chunk of a request at an odd
	offset is the likeliest to be misread.

*Responses*
	tssent 0 identifies nothing, so there a part number that steps back starts a new response. A
	response heard twice in full is reported twice, since the command may have run twice.

*GNSS*
	The sample is NovAtel's BESTXYZB. Its offsets agree with the GAVLab/novatel driver; no real
	sample has been decoded.

# SPACE SERVER

No implementation is public, so all of these are readings.

- A packet is 127 bytes. The file number, PORT and DATA_LENGTH are big-endian; decoding takes
  either order.
- TYPE's top bit is set, for a serial source. DATA_LENGTH counts this packet's bytes.
- A payload may fill 255 fragments. The specification also mentions 124 bytes; *--max-payload
  124* holds to that.
- All fragments share one TEL_ID. Ids count across runs, as the server reports duplicates.
- A clearing packet has TYPE 104, TEL_ID 255, and the id as its one byte.
- An upload is the file's bytes, with no header of ours.
- In decoding, reserved and padding bytes must be zero, and a message repeated under the same id
  is printed once.

# RADIO LAYERS

*ax100*
	Mode 5: sync 93 0B 51 DE, a Golay word with the length, then data and 32 Reed-Solomon bytes,
	randomised. Real frames leave the Golay flags zero, so they are sent as zero and ignored.

*ngham*
	Sync 5D E6 2A 7E, a size tag, and the smallest codeword that fits. FloripaSat leaves its parity
	unwritten, hence *--crc-only*.

*Searching*
	A sync word may have 4 wrong bits. A failure is reported only after one with at most 2, since
	noise gives worse matches. Inverted bits are not tried.

*csp*
	Version 1. The HMAC is the first 4 bytes of HMAC-SHA1, keyed with the first 16 bytes of SHA-1
	of the key, and goes before the CRC. Header flags add no trailer, except that with
	*--trailer-covers data*, a key and one trailer, flags 9 give both. libcsp's KISS is *--as
	csp,kiss --trailer crc --trailer-covers data*.

*gateway*
	Four zero bytes, a little-endian 32-bit length, and the bytes.

# FLORIPASAT

The wiki and the firmware disagree, so DOWNLOAD converts nothing.

[[ *Value*
:[ *The wiki*
:[ *The firmware*
|  COUNT=_N_
:  _N_+1 packets
:  _N_ packets; 0 gives 255
|  OFFSET from the newest
:  Positive goes back
:  Negative goes back
|  FLAGS names
:  Used by floripasat
:  Used by floripasat-flight

Commands under floripasat are padded to 28 bytes. Under floripasat-flight each keyed command has
its own 8-byte key, which goes on air in clear. Both missions decode the downlink of both
formats, as raw counts, with or without the NGHam header byte that gr-satellites leaves in
front. Which firmware is aboard is not known.

# SEE ALSO

*tc-frame*(1), *tlm-decode*(1)
