"""`icestools advise`: from the data to a draft advice sheet."""
