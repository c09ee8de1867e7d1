"""A request as whole numbers and arrays, and the budget for solving it."""
