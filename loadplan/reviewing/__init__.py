"""From a request and bare placements to a whole plan. It works in ticks, and never searches."""
