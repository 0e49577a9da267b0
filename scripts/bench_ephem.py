"""Lists the passes over the benchmark's station with python3-ephem, for comparison with sat-passes.

Usage: bench_ephem.py THREE_LINE_ELEMENTS FIRST_DAY LAST_DAY
"""

import importlib
import sys
from pathlib import Path


def main() -> None:
    # By name, since it has no type annotations and only the benchmark installs it.
    ephem = importlib.import_module("ephem")
    lines = Path(sys.argv[1]).read_text().splitlines()
    first, last = (ephem.Date(day.replace("-", "/")) for day in sys.argv[2:4])
    station = ephem.Observer()
    station.lat, station.lon, station.elevation, station.pressure = "50.8688", "-114.291", 1279, 0
    for index in range(0, len(lines), 3):
        satellite = ephem.readtle(*lines[index:index + 3])
        station.date = first
        while station.date < last:
            try:
                rise, rise_azimuth, peak, elevation, setting, set_azimuth = station.next_pass(satellite)
            except (ValueError, RuntimeError):
                break
            if rise is None or setting is None or rise >= last:
                break
            print(satellite.name, rise, peak, setting, elevation, rise_azimuth, set_azimuth)
            station.date = setting + ephem.minute


if __name__ == "__main__":
    main()
