"""A job's revisions, what its crew has loaded, and the crew's link."""
