"""The view of a plan in a browser, and plan.html, which holds that view in one file."""
