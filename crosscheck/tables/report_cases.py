"""The feeds of the 1968 report's Tables I and II, which the checks, the shipped tables and the plots all use."""

from typing import NamedTuple


class ReportFeed(NamedTuple):
    """An air-filled cable, as exact decimals. The fields are the first two arguments of the public functions."""

    #: a, in wavelengths.
    radius: str
    #: b/a.
    ratio: str


#: The rows of Table II, in the order printed.
TABLE_II = (
    ReportFeed("0.00926", "1.71"),
    ReportFeed("0.00926", "2.28"),
    ReportFeed("0.00926", "3.43"),
    ReportFeed("0.0159", "1.33"),
    ReportFeed("0.0159", "2"),
    ReportFeed("0.0159", "4.72"),
    ReportFeed("0.05", "1.2"),
    ReportFeed("0.05", "2"),
    ReportFeed("0.05", "3"),
)
#: The geometry of Table I.
TABLE_I = TABLE_II[4]
