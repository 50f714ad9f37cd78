"""The named benchmark problems, from easy to cruel. A name, once released, keeps its geometry."""

#: Each grade's problems: name, radius, ratio, length, permittivity, end, and what the problem tries.
BENCHMARKS = {
    "easy": (
        ("quarter-wave-tube", "0.0159", "2", "0.25", "1", "tube", "the feed of Table I under a quarter-wave tube"),
        ("quarter-wave-rod", "0.0159", "2", "0.25", "1", "rod", "the same with a closed end"),
        ("classic-quarter-wave", "0.007022", "3", "0.25", "1", "tube", "a radius common in the literature"),
        ("classic-half-wave", "0.007022", "3", "0.5", "1", "tube", "near antiresonance the feed decides B"),
        ("stub", "0.05", "3", "0.1", "1", "rod", "a small domain with no thin part"),
        ("infinite", "0.0159", "2", "inf", "1", "tube", "the feed alone; needs an absorbing boundary"),
    ),
    "moderate": (
        ("rod-on-ptfe", "0.005", "3.35", "0.24", "2.1", "rod", "a pin on a 50-ohm PTFE connector"),
        ("infinite-on-ptfe", "0.005", "3.35", "inf", "2.1", "tube", "that connector's feed alone"),
        ("thin-wire", "0.001", "2.3", "0.25", "1", "rod", "a wire on a 50-ohm air line"),
        ("five-eighths", "0.05", "1.2", "0.625", "1", "tube", "a thick tube with a narrow gap"),
        ("wide-gap", "0.0159", "4.72", "1.3", "1", "rod", "the aperture field is far from TEM"),
        ("thick", "0.2", "1.5", "0.25", "1", "rod", "the end face radiates"),
    ),
    "hard": (
        ("hair", "0.00001", "2.3", "0.25", "1", "tube", "25000 radii long"),
        ("short", "0.001", "2.3", "0.01", "1", "rod", "G is tiny beside B"),
        ("long", "0.005", "2.3", "10.25", "1", "tube", "phase error builds up along the tube"),
        ("thin-gap", "0.0159", "1.001", "0.25", "1", "tube", "B grows as the logarithm of the gap"),
        ("rod-on-ceramic", "0.005", "10", "0.25", "10", "rod", "the dielectric sharpens the edge singularity"),
        ("overmoded-tube", "0.5", "1.2", "0.75", "1", "tube", "a mode propagates inside the tube"),
    ),
    "cruel": (
        ("near-resonance", "0.38275", "1.2", "0.5", "1", "tube", "ka is 6e-5 above the first zero of J0"),
        ("thinnest", "0.00000001", "10000", "0.25", "1", "tube", "over seven decades of scale"),
        ("thinnest-gap", "0.05", "1.000000001", "0.25", "1", "tube", "the gap is 1e-9 of the radius"),
        ("shortest", "0.00001", "2.3", "0.0001", "1", "tube", "G lies ten digits below B"),
        ("longest", "0.001", "2.3", "10000", "1", "tube", "ten thousand wavelengths"),
        ("thickest", "2", "1.1", "1", "1", "rod", "four wavelengths across"),
    ),
}
