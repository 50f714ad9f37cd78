"""A report as text, as a page and for programs."""
