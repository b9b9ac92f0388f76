"""Every setting, declared once. Flags, help, validation and the log all come from here."""
