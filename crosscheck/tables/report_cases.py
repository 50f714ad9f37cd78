"""The antennas of the report's two tables."""

#: (a/lambda, b/a) of the report's Table II.
TABLE_II = (
    ("0.00926", "1.71"),
    ("0.00926", "2.28"),
    ("0.00926", "3.43"),
    ("0.0159", "1.33"),
    ("0.0159", "2"),
    ("0.0159", "4.72"),
    ("0.05", "1.2"),
    ("0.05", "2"),
    ("0.05", "3"),
)
#: The geometry of Table I.
TABLE_I = TABLE_II[4]
