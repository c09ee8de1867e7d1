"""The connections, the schema, and the forms in which rows are stored."""
