"""The state-space model SAM (Nielsen and Berg 2014, Fisheries Research 158: 96-101)."""
