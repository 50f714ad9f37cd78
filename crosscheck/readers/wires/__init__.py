"""The output of wire codes."""
