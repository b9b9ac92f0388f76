"""The Bormicon model: stocks by area, age and length that migrate, eat each other and are fished."""
