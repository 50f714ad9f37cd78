"""The computing forms and discretisations of the 1968 report."""
