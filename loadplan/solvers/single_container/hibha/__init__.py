"""HI-BHA, the layer heuristic of Baltacıoğlu (2001), also known as EB-AFIT."""  # noqa: RUF002
