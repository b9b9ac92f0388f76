"""Extended Survivors Analysis (Darby and Flatman 1994; Shepherd 1999)."""
