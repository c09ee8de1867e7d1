"""LAFF, Largest Area First-Fit: levels on a fixed floor, after Gürbüz and others (2009)."""
