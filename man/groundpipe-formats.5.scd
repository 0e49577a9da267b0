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

*libcsp's CRC*
	A libcsp KISS port adds a CRC of the data alone, in place of the radio's or after it. That counts
	as a good CRC too, though it does not cover the header.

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

# FINDING THE FORMAT OF A DOWNLINK

A KISS or gateway frame is _marked_ if it opens with CTS-SAT-1's CSP header or Space Server's,
and so is a bare Space Server packet. Chance does not produce a mark, so a marked frame is read
wherever it stands, with or without a CRC, and outweighs what came before. After 512 bytes of
good KISS frames in a row, the stream stays KISS.

*Cut frames*
	A frame with a mark inside it was cut, unless its own CRC is good. A gateway frame that was cut
	holds up those behind it until its stated length has come. Where a station strips CRCs, the
	start of one frame and the end of another can pass for one packet.

*Other missions*
	Their frames have no mark. They are read at once from the start of a stream, and otherwise
	when the next frame bears them out. So is a first gateway frame of under 16 bytes, or one that
	opens mostly with zeros.

*Text*
	The first line of a known format decides, and noise before it is dropped. A cut frame can hold
	such lines too, from a log file. So text that does not begin with a whole line waits for a
	CTS-SAT-1 packet, a response, 256 bytes, the end of the input, or a second of silence on
	*tlm-decode*'s port. A frame that was cut exactly at a line cannot be told from text: its lines
	are reported, and then the frames take over.

*Nothing recognised*
	An input of up to 1 MiB is then judged by its first bytes; binary is one raw packet. Give
	*--input raw* for a packet that has marked frames inside it.

*Datagrams*
	One with CTS-SAT-1's header or a good CRC is a packet. Another is part of a stream if it opens a
	KISS frame or holds a marked one, opens a Space Server packet, has a gateway header that its
	length or its payload bears out, or is text with a line of a known format. So are those that
	finish its frame or line, and further text. The rest are packets, as is one that *--dict*
	defines by its IDs. *--input* settles a doubt.

# SAVED CAPTURES

*A terminal's times*
	minicom, Tera Term, tio, ts, grabserial and others put a time before each line of the debug
	UART. Its form, of under 64 characters, is learnt from the log lines and from the rows of =
	around a response. Other lines lose one time of that form, so a response keeps those of its own.
	It does not become *received*, since its zone is not known.

*Stray bytes*
	Those before the first line of a UART log, and bytes that are not text before any of its log
	lines, are an error record. The line itself is read.

*Dates in SatNOGS rows*
	A date is taken, as UTC unless it has an offset, if it has one reading: 28 May 2026, 28.05.2026,
	5/28/26, or Unix seconds or milliseconds. Month names are English. 05.06.2026 and 28/05/26 have
	two, and a spreadsheet's day number depends on the program. Such a row gives an error record,
	and then its packet without *received*.

*JSON*
	An array or a page may be of any length, on one line or many, and several may follow one
	another. One element may have 1 MiB. A string in an array is a packet in hex.

*Hex*
	One separator must serve the whole line. Three bytes or fewer that could be a time, as 17:35:42
	could, are refused.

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
- In decoding, reserved and padding bytes must be zero. *tc-frame* prints a message that is
  repeated under the same id once.
- In the downlink, a passthrough message is one packet, or a piece of a KISS stream. A repeat is
  a new packet, as a server may never change the id. For the same reason, fragments that come out
  of order are joined only if the CRC is good or the ids are seen to change.

# RADIO LAYERS

*ax100*
	Mode 5: sync 93 0B 51 DE, a Golay word with the length, then data and 32 Reed-Solomon bytes,
	randomised. Real frames leave the Golay flags zero, so they are sent as zero and ignored.

*ngham*
	Sync 5D E6 2A 7E, a size tag, and the smallest codeword that fits. FloripaSat leaves its parity
	unwritten, hence *--crc-only*.

*Searching*
	A sync word may have 4 wrong bits. A failure is reported only after one with at most 2, since
	noise gives worse matches. Both polarities are tried.

*csp*
	Version 1 has a header of 4 bytes, and version 2 of 6. The HMAC is the first 4 bytes of
	HMAC-SHA1, keyed with the first 16 bytes of SHA-1 of the key,
	and goes before the CRC. Header flags add no trailer, except that with
	*--trailer-covers data*, a key and one trailer, flags 9 give both. libcsp's KISS is *--as
	csp,kiss --trailer crc --trailer-covers data*.

*ax25*
	UI command frames are sent, between callsigns of 1 to 6 letters and digits with an SSID up to
	15. Satellites break the rules, so any frame is read whose addresses are well formed, or that
	has a UI control byte or the PID F0 after 14 bytes. Without *--as*, the callsigns must be
	proper ones.

*hdlc*
	FCS, flags, bit stuffing and NRZI, and perhaps the G3RUH scrambler. Noise is full of flags, so a
	bad FCS is reported only where a run of flags came before. A frame of under 15 bytes needs a
	flag or a frame before it too.

*gateway*
	Four zero bytes, a little-endian 32-bit length, and the bytes.

# COSMOS PROTOCOLS

The arguments, defaults and order are COSMOS's: reading goes down the list, and writing up it.
Lengths, sync patterns and CRCs are filled in where COSMOS fills them in. There are two differences:

- A packet with a bad CRC is an error record, whatever the protocol's strategy says.
- Where COSMOS would disconnect or stay out of step, the stream is searched for the next frame, and
  what was skipped is reported. A place counts only if the sync pattern, the CRC or the IDs and
  lengths of the definitions show more than chance would. Files of space packets are read likewise.

With no sync pattern, CRC or definitions, nothing shows that a length is wrong. On a serial line or
TCP, BURST ends a packet at a pause, or where its definition does.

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
