"""No command or time in a CSV plan is left out without a message."""

import pytest

from support import FLIGHT, run, write

BUILD = f"tc-build {FLIGHT} --tssent none"
HELLO = ["CTS1+hello_world()!"]


@pytest.mark.parametrize("above", ["hello_world", "AOS+5s scan_i2c_bus 1", "note,hello_world", '"hello_world",,'])
def test_a_command_above_the_header_is_refused(above):
    refused = run(BUILD, f"{above}\ncommand,tsexec\nget_system_time,\n", 1)

    assert "stdin:1" in refused.err
    assert "above the CSV header" in refused.err


def test_a_packed_command_above_the_header_is_refused():
    write("cmd.txt", "COMMAND T PING BIG_ENDIAN\nAPPEND_ID_PARAMETER ID 8 UINT 1 1 1\n")

    refused = run("tc-build --dict cmd.txt", "T ping\ncommand\nT PING\n", 1)

    assert "above the CSV header" in refused.err


@pytest.mark.parametrize("above", ["ping", "Ping", "set_gain high", "Gain 5", "+5s ping", "T PNG"])
def test_a_title_that_might_be_a_command_draws_a_warning(above):
    built = run("tc-build --no-sign", f"{above}\ncommand\nf\n")

    assert "taken as a title" in built.err


@pytest.mark.parametrize("title", ["Pass plan (draft),", "ADCS checkout", "Date,2030-01-01", '# ping,"a', '5" dish'])
def test_a_plain_title_draws_no_message(title):
    built = run(BUILD, f"{title}\ncommand,tsexec\nhello_world,\n")

    assert (built.lines, built.err) == (HELLO, "")


@pytest.mark.parametrize(
    "plan, cause",
    [
        ("comment,command\n#1 wake up,hello_world\n", "starts with #"),
        ("tsexec,command\n#REF!,hello_world\n", "spreadsheet's error"),
        ("command,tsexec\n#N/A,+1s\n", "spreadsheet's error"),
        ("command,\nhello_world,2030-01-01T00:00Z\n", "no heading"),
        (",command\n7:14,hello_world\n", "no heading"),
        ("command,Interval\nhello_world,30 sec\n", "'Interval' is filled"),
        ("command,Repeats\nhello_world,3\n", "'Repeats' is filled"),
        ("command\nhello_world\ncommand\n", "second header"),
        ('command\n"hello_world() # first\nget_system_time()"\n', "several lines"),
    ],
)
def test_a_row_that_would_lose_something_is_refused(plan, cause):
    refused = run(BUILD, plan, 1)

    assert cause in refused.err


@pytest.mark.parametrize(
    "plan, cause",
    [
        ("tsexec,command\n#+5s,get_system_time\n,hello_world\n", "'get_system_time' is left out"),
        ("command,\nhello_world,later\n", "'later' is in column 2"),
    ],
)
def test_what_is_left_out_is_named(plan, cause):
    built = run(BUILD, plan)

    assert built.lines == HELLO
    assert cause in built.err


def test_comments_and_empty_columns_draw_no_message():
    plan = 'comment,command,Repeat,\n# a "remark\n#2,#reboot,3,\n"#3",hello_world,,\n'

    built = run(BUILD, plan)

    assert (built.lines, built.err) == (HELLO, "")


@pytest.mark.parametrize(
    "rows, cause",
    [
        ('hello_world,,"\nfs_mount(),,"\n', "'fs_mount()' is not built"),
        ("hello_world,,2030-01-01T00:00:00Z\n", "runs at once"),
        ("hello_world,,AOS+5m\n", "runs at once"),
        (",,get_system_time()\nhello_world,,\n", "column of notes"),
    ],
)
def test_what_has_slipped_into_the_notes_draws_a_warning(rows, cause):
    assert cause in run(BUILD, "command,tsexec,comment\n" + rows).err


def test_ordinary_notes_draw_no_warning():
    rows = 'hello_world,,"one, two\nand three"\n,,Power checks\nhello_world,,12:30 would do too\n'

    assert run(BUILD, "command,tsexec,comment\n" + rows).err == ""
