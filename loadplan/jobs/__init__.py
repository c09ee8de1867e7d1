"""Jobs in the database, their messages on the broker, and recovery. The only SQL."""
