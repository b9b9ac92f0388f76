"""Harvest rules in a closed loop: assess, decide, implement, live."""
