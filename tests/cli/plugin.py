"""Invented OpenC3 plugins and COSMOS 4 projects."""

from support import write

LINK = "tcpip_client_interface.rb host.docker.internal 8080 8080 10.0 nil LENGTH 8 8 0 1 BIG_ENDIAN 0 nil nil true"
COMMANDS = """COMMAND <%= target_name %> GO BIG_ENDIAN
  RESPONSE <%= target_name %> DONE
  ERROR_RESPONSE <%= target_name %> NO
  APPEND_ID_PARAMETER OP 8 UINT 1 1 1
  APPEND_PARAMETER SIZE 8 UINT MIN MAX 0
  APPEND_PARAMETER COUNT 8 UINT MIN MAX 0
  APPEND_PARAMETER SUM 8 UINT MIN MAX 0
  APPEND_PARAMETER N 8 UINT MIN MAX 7
TELEMETRY <%= target_name %> DONE BIG_ENDIAN
  APPEND_ID_ITEM KIND 8 UINT 0x81
  APPEND_ITEM SIZE 8 UINT
  APPEND_ITEM N 8 UINT
TELEMETRY <%= target_name %> NO BIG_ENDIAN
  APPEND_ID_ITEM KIND 8 UINT 0x82
  APPEND_ITEM SIZE 8 UINT
"""


def use(folder):
    write(".config/groundpipe/config.toml", f'mission = "../../{folder}"')


def plugin(definitions=COMMANDS, interface=LINK, lines="", language="ruby", **lib):
    """Writes one with the target SAT, and makes it the mission. A keyword is a file of lib, as name_rb."""
    write("plug/plugin.txt", "VARIABLE name SAT\nVARIABLE offset 5\nTARGET BUS <%= name %>\n"
                             f"INTERFACE LINK {interface}\n  MAP_TARGET <%= name %>\n{lines}\n")
    write("plug/targets/BUS/target.txt", f"LANGUAGE {language}\n")
    write("plug/targets/BUS/cmd_tlm/defs.txt", definitions)
    for name, text in lib.items():
        write(f"plug/targets/BUS/lib/{name[:-3]}.{name[-2:]}", text)
    use("plug")


def project(server, **lib):
    write("proj/config/tools/cmd_tlm_server/cmd_tlm_server.txt", server)
    write("proj/config/targets/SAT/cmd_tlm/defs.txt", COMMANDS.replace("<%= target_name %>", "SAT"))
    for name, text in lib.items():
        write(f"proj/lib/{name[:-3]}.{name[-2:]}", text)
    use("proj")
