"""The lw: functions."""
