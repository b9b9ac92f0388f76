"""From an INPUT of any kind, and the settings, to what the methods take."""
