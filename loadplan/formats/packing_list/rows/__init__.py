"""Stage 4: telling the lines of cargo from titles, totals, notes and the footer."""
