groundpipe-plot(1)

# NAME

groundpipe-plot - plot beacon fields as SVG

# SYNOPSIS

*groundpipe-plot* _FIELD_[,_FIELD_...] [_CAPTURE_...]

# DESCRIPTION

Reads anything that *tlm-decode*(1) reads, and writes an SVG with one plot for each numeric
field, against the satellite's clock in UTC. Placeholders are left out. It needs gnuplot.

# EXAMPLES

```
$ groundpipe-plot eps_battery_voltage_mV,obc_temperature_cC satnogs.csv > power.svg
```
