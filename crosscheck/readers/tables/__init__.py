"""Tables: delimited text and JSON."""
