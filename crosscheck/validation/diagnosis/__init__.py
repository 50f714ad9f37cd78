"""The likely causes of a failure."""
