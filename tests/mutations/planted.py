"""Faults to plant in the source, each with the tests that must then fail. `run.py` plants them, one at a time."""

from typing import NamedTuple


class Edit(NamedTuple):
    path: str
    old: str
    new: str


class Mutation(NamedTuple):
    name: str
    edits: list[Edit]
    #: As pytest names them. Each runs in CI.
    tests: list[str]


PRECISION = "tests/reference/test_full_precision.py::"
FORMS = "tests/reference/report/test_full_precision.py::"
FOLLOWS = PRECISION + "test_a_solution_follows_every_argument"
CABLE, LOADED, CIRCUIT, OPEN = (f"{FOLLOWS}[{x}]" for x in ("cable", "loads and wire", "circuit and metal", "open rod"))
FAR_FIELD = PRECISION + "test_the_far_field_of_a_loaded_gap_to_sixty_digits"
AT_FEED = PRECISION + "test_the_current_at_the_feed_is_the_admittance_to_sixty_digits"
SECOND_METHOD = "tests/crosscheck/checks/test_second_method.py::test_the_true_rod_passes"
STAGE_FILES = "tests/crosscheck/validation/stages/test_stage_files.py::"
STAGE_RUNS = "tests/crosscheck/validation/stages/test_stage_runs.py::"
GATES = "tests/crosscheck/validation/test_gates.py::"
LAST_DIGIT = "tests/crosscheck/tables/test_last_digit.py"


def one(name, path, old, new, *tests):
    return Mutation(name, [Edit(path, old, new)], list(tests))


def through_a_float(name, path, old, value, test):
    """`value`, a Fraction within `old`, is rounded to a double."""
    return one(f"{name} through a float", path, old, old.replace(value, f"Fraction(float({value}))"), test)


def times(name, path, old, size, *tests):
    """The expression `old` of the reference is multiplied by 1 + `size`."""
    return one(f"{name} times 1 + {size}", path, old, f'({old}) * (1 + mp.mpf("{size}"))', *tests)


def result(what, size, *tests):
    """Every confirmed value of that name is multiplied by 1 + `size`."""
    new = f'showing(x * (1 + mp.mpf("{size}") * (what == "{what}")), digits)'
    return one(f"{what} times 1 + {size}", "reference/numerics/precision.py", "showing(x, digits)", new, *tests)


_SOLVER = "reference/solver/"
ARGUMENTS = [
    through_a_float(
        "the permittivity",
        _SOLVER + "cable.py",
        "real(self._geometry.permittivity)",
        "self._geometry.permittivity",
        CABLE,
    ),
    through_a_float("the far field's angle", _SOLVER + "far_field.py", "real(degrees / 360)", "degrees", CABLE),
    through_a_float("b/a", _SOLVER + "annulus.py", "real(ratio - 1)", "ratio", CABLE),
    through_a_float("the radius", _SOLVER + "interior.py", "return radians(self._radius)", "self._radius", LOADED),
    through_a_float("the length", _SOLVER + "tip.py", "wave(wall.lam, 2 * length)", "length", LOADED),
    through_a_float("the current's height", _SOLVER + "tip.py", "[h - z for", "h - z", LOADED),
    through_a_float("a band's position", _SOLVER + "bands.py", "wall.wave(h - band.high)", "band.high", LOADED),
    through_a_float("a band's width", _SOLVER + "bands.py", "1j * radians(width)", "width", LOADED),
    through_a_float("a load's X", _SOLVER + "gap.py", "real(-x / self.zeta)", "-x", LOADED),
    through_a_float(
        "the wire's R", _SOLVER + "surface_wave.py", "real(impedance.resistance / zeta)", "impedance.resistance", LOADED
    ),
    through_a_float(
        "the conductivity", _SOLVER + "surface_wave.py", "real(impedance.siemens * zeta)", "impedance.siemens", CIRCUIT
    ),
    through_a_float(
        "a circuit's frequency", "reference/problem/loads.py", "2 * PI * hertz_of(self)", "hertz_of(self)", CIRCUIT
    ),
    through_a_float("an open gap's width", _SOLVER + "gap.py", "radians(self._gap.width)", "self._gap.width", OPEN),
    through_a_float(
        "the impedance of free space", "reference/solution.py", "real(2 * self._zeta)", "self._zeta", LOADED
    ),
]

QUANTITIES = [
    result("admittance", "1e-36", AT_FEED + "[gap]"),
    result("current", "1e-57", AT_FEED + "[gap]"),
    *(
        result(what, "1e-57", FAR_FIELD)
        for what in ("far_field", "directivity", "gain", "radiated_power", "efficiency")
    ),
    *(
        result(what, "1e-28", FORMS + "test_the_moments_are_integrals_of_the_kernel[coax]")
        for what in ("kernel", "edge_term", "beta", "mu")
    ),
    *(
        result(what, "1e-28", f"{FORMS}test_a_tail_loses_its_integrand_as_the_cut_rises[{what}]")
        for what in ("beta_tail", "mu_tail", "tem_tail")
    ),
    result("collocation", "1e-28", FORMS + "test_one_step_from_the_moments"),
    result(
        "modal_roots", "1e-28", "tests/both/test_modal_roots.py::test_eq_a2_changes_sign_within_the_thirtieth_digit"
    ),
    result("gap_potential", "1e-28", "tests/reference/test_admittances.py::test_potential_at_mid_gap"),
    result(
        "modal_current", "1e-28", "tests/crosscheck/checks/test_golden.py::test_the_default_sample_is_computed_again"
    ),
    result(
        "ring_kernel", "1e-28", "tests/reference/report/test_ring.py::test_the_kernel_is_the_average_around_the_ring"
    ),
    result(
        "feed_function", "1e-28", "tests/reference/report/test_ring.py::test_the_feed_function_in_exponential_integrals"
    ),
    result(
        "piecewise_linear",
        "1e-28",
        "tests/reference/report/test_piecewise_linear.py::test_one_piece_by_plain_quadrature",
    ),
]

TERMS = [
    times(
        "the cable's Y",
        _SOLVER + "cable.py",
        "fields.aperture.admittance(fields.amplitudes, fields.reflected)",
        "1e-36",
        PRECISION + "test_a_cable_radiates_what_it_takes_to_sixty_digits",
    ),
    times("Y_TEM_inf", _SOLVER + "cable.py", "infinite_tem(self.cable.annulus, E)", "1e-36", AT_FEED + "[frill]"),
    times("the rod's end face", _SOLVER + "tip.py", "2j * mp.pi * weight / mu", "1e-24", SECOND_METHOD),
    times(
        "the current on a rod's rim",
        _SOLVER + "tip.py",
        "8 * mp.pi",
        "1e-19",
        PRECISION + "test_the_current_on_a_rods_rim_is_the_limit_along_its_wall",
    ),
    times(
        "the higher modes' current",
        _SOLVER + "cable.py",
        "mp.erfc((n - mp.mpf(count + 1) / 2) / width)",
        "1e-20",
        PRECISION + "test_the_echo_cancels_the_true_current_at_a_tubes_rim",
    ),
    times("a band's own wave", _SOLVER + "coupling.py", "radians(twice_shared)", "1e-36", FAR_FIELD),
    times("a load's R", _SOLVER + "gap.py", "real(r / self.zeta)", "1e-36", FAR_FIELD),
    one(
        "the odd echo times 1 + 1e-36",
        _SOLVER + "tip.py",
        "[-g for g in",
        '[-g * (1 + mp.mpf("1e-36")) for g in',
        PRECISION + "test_a_rod_radiates_what_it_takes_to_forty_digits",
    ),
    times(
        "the surface wave's residue",
        _SOLVER + "surface_wave.py",
        "1 / (2 * mu * _product(z)[1])",
        "1e-27",
        PRECISION + "test_a_reactive_wire_radiates_what_it_takes",
    ),
    times(
        "the open gap's admittance",
        _SOLVER + "gap.py",
        "2 * mp.pi * self.wire.a",
        "1e-27",
        PRECISION + "test_an_open_gap_adds_its_radial_line",
    ),
    times(
        "a metal's impedance",
        _SOLVER + "surface_wave.py",
        "-1j * z * scaled(0, z)[0]",
        "1e-27",
        PRECISION + "test_a_metal_is_the_impedance_of_a_round_wire",
    ),
]

ELSEWHERE = [
    Mutation(
        "directivity times 1 + 1e-7 in both packages",
        [
            Edit("fastpath/solution.py", "2 * (np.abs(fields / mean)", "2.0000002 * (np.abs(fields / mean)"),
            *result("directivity", "1e-7").edits,
        ],
        [FAR_FIELD],
    ),
    one(
        "the fast path's efficiency times 1 + 1e-11",
        "fastpath/solution.py",
        "2 * self.radiated_power",
        "2.00000000002 * self.radiated_power",
        PRECISION + "test_the_fast_paths_far_field_is_of_one_piece",
    ),
    one(
        "no counterweight beside a tip",
        "fastpath/solver/counterweight.py",
        "_NEAR = 0.01",
        "_NEAR = 0.0",
        "tests/both/test_solution.py::test_the_narrowest_gap_at_the_thinnest_tip_keeps_its_digits",
    ),
    one(
        "the surface wave's phase in doubles",
        "fastpath/solver/surface_wave.py",
        "_UNDAMPED = 0.1",
        "_UNDAMPED = -1.0",
        "tests/fastpath/solver/test_surface_wave.py::test_an_undamped_wave_keeps_its_phase",
    ),
    one(
        "only the surface wave is sought",
        "fastpath/solver/surface_wave.py",
        "(z, [2 * target + 0.1], _STARTS)",
        "(z, [2 * target + 0.1])",
        "tests/fastpath/solver/test_surface_wave.py::test_the_fast_path_misses_none",
    ),
    one(
        "a table's error bound set to 0",
        "crosscheck/tables/quantities.py",
        'exact("error", y.error)',
        "Fraction(0)",
        LAST_DIGIT,
    ),
    one(
        "a table's correction not pursued to its own digits",
        "crosscheck/tables/quantities.py",
        "        if not missing:",
        "        if True:",
        "tests/crosscheck/cli/test_table_of_any_quantity.py::test_a_correction_far_below_its_admittances_has_its_own_digits",
    ),
    times(
        "the matrix's last column",
        "reference/report/collocation.py",
        "-row[-1]",
        "1e-27",
        "tests/both/test_collocation.py::test_the_matrix_is_that_of_22_assembled_from_the_moments",
    ),
    one(
        "a stage's value left out of its row's verdict",
        "crosscheck/validation/stages/judging.py",
        "*(value.verdict for value in values)]",
        "values[0].verdict]",
        STAGE_FILES + "test_a_wrong_tem_admittance_fails",
    ),
    one(
        "a stage's value judged by its real part",
        "crosscheck/validation/stages/values.py",
        "abs(claim.number - true.number)",
        "abs((claim.number - true.number).real)",
        STAGE_FILES + "test_a_tail_is_held_to_the_form_that_it_states",
    ),
    one(
        "the first wrong stage chosen without its grade",
        "crosscheck/validation/stages/verdicts.py",
        "key=lambda stage: stage.easiest_failure or 0",
        "key=lambda stage: 0",
        STAGE_RUNS + "test_a_stage_that_only_fails_in_a_corner_does_not_hide_a_wrong_equation",
    ),
    one(
        "a cause that may leave half of the error",
        "crosscheck/validation/stages/explanations.py",
        "_LEFT = 0.05",
        "_LEFT = 0.99",
        "tests/crosscheck/validation/stages/test_errata.py::test_a_mistake_is_found_at_its_stage_and_named",
    ),
    one(
        "a case's method dropped",
        "crosscheck/validation/live/runs.py",
        "keywords_of(antenna, zeta)), method=method)",
        "keywords_of(antenna, zeta)))",
        STAGE_RUNS + "test_a_rows_method_is_what_the_solver_is_held_to",
    ),
    one(
        "skipped cases counted by --at-least",
        "crosscheck/validation/gates.py",
        "case.verdict != SKIPPED for",
        "True for",
        GATES + "test_at_least_counts_the_cases_that_were_judged",
    ),
    one(
        "a baseline that may triple",
        "crosscheck/validation/baselines.py",
        "_GROWTH = 2",
        "_GROWTH = 3",
        GATES + "test_baseline",
    ),
    one(
        "a grid convergence index with no factor of safety",
        "crosscheck/validation/trends.py",
        "_SAFETY = 1.25",
        "_SAFETY = 1",
        GATES + "test_the_grid_convergence_index_stands_beside_the_true_error",
    ),
    one(
        "a box of rows checked at one corner",
        "crosscheck/tables/boxes.py",
        "{_text(min(values)), _text(max(values))}",
        "{_text(min(values))}",
        "tests/crosscheck/tables/test_lists.py::test_a_long_list_gives_what_its_rows_give_one_by_one",
    ),
    one(
        "the error bound ignored in rounding",
        "crosscheck/tables/rounding.py",
        "estimate.error if part > 0 else -estimate.error",
        "0",
        LAST_DIGIT,
    ),
    one(
        "[35] times -1000",
        "fastpath/report/approximation.py",
        "self.cable.aperture(E).solve()[0] + self.echo_at_base(E)",
        "-1000 * (self.cable.aperture(E).solve()[0] + self.echo_at_base(E))",
        "tests/crosscheck/checks/test_claims.py::test_the_laws_hold_and_the_misses_are_the_known_ones",
    ),
]

METRES = "tests/both/test_metres.py::"
CONVERTED = METRES + "test_it_is_the_antenna_in_wavelengths_with_the_engineers_signs"
EVERY_DIGIT = METRES + "test_the_reference_keeps_every_digit_of_a_size_and_of_a_conjugate"
PLANES = "tests/crosscheck/cli/test_planes_and_delta_gaps.py::"
CURVES = "tests/crosscheck/cli/test_curves.py::test_every_digit_is_right[-7]"
WAVELENGTHS, ANALYSIS = "reference/problem/wavelengths.py", "crosscheck/analysis/"

UNITS_AND_COMMANDS = [
    through_a_float("a length in metres", WAVELENGTHS, "antenna.length * per_metre", "antenna.length", EVERY_DIGIT),
    one("ohms per metre taken per wavelength", WAVELENGTHS, "scaled_wire(wire, per_metre)", "wire", CONVERTED),
    one("no conjugate for an engineer", "reference/problem/solved.py", "value.conjugate()", "value", CONVERTED),
    one("a rounded conjugate", "reference/problem/printing.py", "mpf_neg(imag)", "mpf_neg(imag, 53)", EVERY_DIGIT),
    one(
        "metres beside wavelengths",
        "reference/problem/antennas.py",
        'require_same_unit("length", whole, radius)',
        "pass",
        METRES + "test_the_two_units_are_never_mixed_and_a_refusal_says_what_to_write",
    ),
    one(
        "a cable's filling left out of its delay",
        ANALYSIS + "cable.py",
        "math.sqrt(permittivity) * float(wavelengths)",
        "float(wavelengths)",
        PLANES + "test_the_plane_is_a_length_of_line",
    ),
    one(
        "no rounding in a far plane's phase",
        ANALYSIS + "cable.py",
        "rounding * (1 + phase)",
        "rounding",
        PLANES + "test_every_digit_at_a_plane_is_right[98765.4321-]",
    ),
    one(
        "touching bands rounded one by one",
        ANALYSIS + "records.py",
        "digits += ALL_DIGITS",
        "pass",
        PLANES + "test_a_sweep_in_millimetres_is_short_and_reads_back_though_its_bands_touch",
    ),
    one(
        "a thin gap taken for no gap",
        ANALYSIS + "delta_gap.py",
        "float(abs(g - other)) + ",
        "",
        PLANES + "test_digits_that_the_limit_cannot_have_are_not_printed",
    ),
    one("a printed current in physics", ANALYSIS + "cells.py", "trusted(-value.imag", "trusted(value.imag", CURVES),
    one("a current printed beyond its digits", ANALYSIS + "cells.py", "= 1e-10, 1e-6", "= 1e-17, 1e-6", CURVES),
    one(
        "a Network's waves not told apart",
        "crosscheck/readers/touchstone/networks.py",
        "{given.s_def}",
        "power",
        "tests/crosscheck/validation/test_in_python.py::test_a_network_is_judged_on_its_own_reference",
    ),
    one(
        "an old series that always fails",
        "crosscheck/validation/old_reports.py",
        'any(vars(trend)["misses"] for trend in old.trends)',
        "True",
        "tests/released/test_releases.py::test_a_pickled_report_opens_with_its_verdict_and_its_document",
    ),
]

READERS, READER_TESTS = "crosscheck/readers/", "tests/crosscheck/readers/"
VALIDATION, VALIDATION_TESTS = "crosscheck/validation/", "tests/crosscheck/validation/"
DIAGNOSIS, ADVICE = VALIDATION + "diagnosis/", VALIDATION_TESTS + "diagnosis/test_advice.py::"
CAUSES, RECORDS = VALIDATION_TESTS + "diagnosis/test_causes.py::", READER_TESTS + "signals/test_records.py::"
VERDICTS = [
    one(
        "a row in a comment left out quietly",
        READERS + "tables/comments.py",
        "if like_row and not named:",
        "if False:",
        READER_TESTS + "test_any_cell.py",
    ),
    one(
        "a second run within 1% dropped",
        READERS + "tables/repeats.py",
        "16 * DOUBLE, 1e-6",
        "1e-2, 1e-2",
        READER_TESTS + "tables/test_repeats.py::test_one_wrong_cell_among_many_is_never_dropped",
    ),
    one(
        "a pattern that lacks one direction",
        READERS + "wires/nec/job.py",
        "solution.directions < due",
        "solution.directions < due - 1",
        READER_TESTS + "wires/test_stopped_runs.py::test_a_table_of_nec_that_is_short",
    ),
    one(
        "a third signal not checked",
        READERS + "signals/admittances.py",
        "    _check_others(record, pair, port)\n",
        "",
        RECORDS + "test_a_signal_beyond_the_pair_agrees_or_is_a_result_that_is_left_out",
    ),
    one(
        "an echo taken for an instability",
        READERS + "signals/growth.py",
        "_GROWTH, _STEADY = 3, 0.6",
        "_GROWTH, _STEADY = 3, 0",
        RECORDS + "test_a_record_that_is_cut_anywhere_after_its_pulse_does_not_grow",
    ),
    one(
        "a null counted as an angle of a shape",
        VALIDATION + "fields/measures.py",
        "lobes = shares[shares > _NULL]",
        "lobes = shares",
        READER_TESTS + "tables/test_patterns.py::test_a_shape_that_cannot_be_wrong_is_no_pass",
    ),
    one(
        "a rounded G called negative",
        VALIDATION + "conductance.py",
        "g.reading.value < -g.reading.slack",
        "g.reading.value < 0",
        VALIDATION_TESTS + "test_conductance.py::test_a_file_with_few_digits_is_not_accused",
    ),
    one(
        "the power of a band without its conjugate",
        "reference/solver/gap.py",
        ", conjugate=True",
        "",
        "tests/both/test_efficiency.py::test_the_reference_agrees_with_its_currents_and_with_the_fast_path",
    ),
    one(
        "a plane advised without the one that was given",
        DIAGNOSIS + "port.py",
        "self._allowed_for + float(figures[0])",
        "float(figures[0])",
        ADVICE + "test_the_options_that_are_advised_make_the_run_pass",
    ),
    one(
        "any factor called a reference impedance",
        DIAGNOSIS + "factors.py",
        "_HIGHEST_LINE = 20, 600",
        "_HIGHEST_LINE = 20, 1e12",
        ADVICE + "test_73_ohms_is_not_75_and_a_huge_factor_is_no_reference_impedance",
    ),
    one(
        "the nearest special factor, however far",
        DIAGNOSIS + "factors.py",
        "distance(factor) < min(doubt, _MESH_BIAS)",
        "distance(factor) < 0.2",
        CAUSES + "test_a_general_error_keeps_its_figure_unless_a_special_case_matches",
    ),
    one(
        "fitted figures that cost nothing",
        DIAGNOSIS + "choice.py",
        " + part.figure_count * math.log(max(part.effect / left, 1))",
        "",
        CAUSES + "test_on_few_rows_a_fit_must_be_very_close",
    ),
    one(
        "the best of close rivals named",
        DIAGNOSIS + "choice.py",
        "_CLOSE = 10",
        "_CLOSE = 1",
        ADVICE + "test_causes_that_the_rows_cannot_tell_apart_are_a_hint",
    ),
    one(
        "every cause said to explain",
        VALIDATION + "display/causes.py",
        "_LITTLE = 0.1, 0.02",
        "_LITTLE = 1, 1",
        ADVICE + "test_a_cause_that_leaves_much_says_how_much",
    ),
]

BESIDE = "reference/surroundings/"
WIRES, WIRE_TESTS = "crosscheck/readers/wires/", "tests/crosscheck/readers/wires/"
COMMAND_TESTS = "tests/crosscheck/cli/test_surroundings.py::"

SURROUNDINGS_AND_FIELDS = [
    one(
        "the ground's permittivity through a float",
        BESIDE + "ground.py",
        "mp.mpc(*map(real, self._parts))",
        "mp.mpc(complex(*self._parts))",
        f"{FOLLOWS}[vertical]",
    ),
    through_a_float("an azimuth", BESIDE + "patterns.py", "real(degrees / 180)", "degrees", f"{FOLLOWS}[twin]"),
    through_a_float(
        "a twin's spacing", BESIDE + "parallel.py", "d = radians(distance)", "distance", f"{FOLLOWS}[twin]"
    ),
    through_a_float(
        "a point's distance", "reference/near/wall.py", "signed, radians(self._r)", "self._r", f"{FOLLOWS}[near field]"
    ),
    one(
        "a contour that ignores a lossy wall's modes",
        "reference/near/nodes.py",
        " or wire.shift:  # A wire",
        ":  # A wire",
        "tests/both/test_near_field.py::test_the_contour_keeps_clear_of_the_modes_that_leak_out_of_a_lossy_wall",
    ),
    one(
        "Sommerfeld's integral without its permittivity",
        "fastpath/surroundings/parallel.py",
        "(eps * u + v)",
        "(u + v)",
        "tests/both/test_surroundings.py::test_values_that_finite_elements_confirm[fast]",
    ),
    one(
        "ground with no loss called lossless",
        ANALYSIS + "values.py",
        "beside.permittivity is not None",
        "beside.loss",
        COMMAND_TESTS + "test_admittance_and_efficiency",
    ),
    one(
        "a mutual reactance in physics",
        ANALYSIS + "mutual.py",
        "trusted(-z.value.imag",
        "trusted(z.value.imag",
        COMMAND_TESTS + "test_the_mutual_terms_predict_a_terminated_pair",
    ),
    one(
        "a field per wavelength printed as per metre",
        ANALYSIS + "near_fields.py",
        "part.times(1 / wavelength)",
        "part",
        "tests/crosscheck/cli/test_curves.py::test_the_field_on_the_wire_is_that_of_its_current_and_its_charge",
    ),
    one(
        "a plane wave's phase at the wire reversed",
        WIRES + "reception.py",
        "cmath.exp(1j * path)",
        "cmath.exp(-1j * path)",
        WIRE_TESTS + "test_wire_fields.py::test_the_current_under_a_plane_wave",
    ),
    one(
        "an azimuth from the wrong side",
        WIRES + "model.py",
        "dot(towards, zero))), 8)",
        "-dot(towards, zero))), 8)",
        WIRE_TESTS + "test_wire_surroundings.py::test_perfect_ground_and_twins",
    ),
    one(
        "a twin's own loads taken for its termination",
        WIRES + "surroundings.py",
        "excess = first - second",
        "excess = first",
        WIRE_TESTS + "test_wire_surroundings.py::test_perfect_ground_and_twins",
    ),
    one(
        "a floor that excuses any field",
        VALIDATION + "fields/points.py",
        "_FLOOR = 0.1",
        "_FLOOR = 10",
        VALIDATION_TESTS + "fields/test_points.py",
    ),
    one(
        "the ground's own part with the mesh's error in it",
        VALIDATION + "own_parts.py",
        "1 / y.yours - 1 / free.yours",
        "1 / y.yours - 1 / free.true",
        VALIDATION_TESTS + "test_surroundings.py::test_the_own_part_shows_an_error_that_the_mesh_hides",
    ),
    one(
        "rows at different heights taken for one sweep",
        VALIDATION + "sweeps.py",
        "or 0), distance_of(antenna)",
        "or 0), 0",
        VALIDATION_TESTS
        + "test_surroundings.py::test_rows_that_differ_in_their_surroundings_are_no_series_and_no_sweep",
    ),
]

TRENDS = VALIDATION_TESTS + "test_trends.py::"
DIGIT_25 = "tests/crosscheck/cli/test_digits.py::test_the_output_follows_the_25th_digit_of_the_input"

LIMITS_AND_INPUTS = [
    one(
        "a series not judged on S11",
        VALIDATION + "series.py",
        ", (self.reflection, tolerance.s11)]",
        "]",
        VALIDATION_TESTS + "test_series.py::test_a_series_is_judged_on_each_quantity_that_has_a_limit",
    ),
    one(
        "extrapolation that leaves most of the error",
        VALIDATION + "trends.py",
        "_REMAINDER = 0.25",
        "_REMAINDER = 0.75",
        TRENDS + "test_extrapolation_must_remove_three_quarters_of_the_error",
    ),
    one(
        "opposed changes extrapolated",
        VALIDATION + "trends.py",
        "_ALIGNED = 0.5",
        "_ALIGNED = -0.5",
        TRENDS + "test_only_changes_within_sixty_degrees_are_extrapolated",
    ),
    one(
        "a pulse's delay by the permittivity",
        ANALYSIS + "pulses/reflection.py",
        "math.sqrt(line_permittivity(antenna))",
        "float(line_permittivity(antenna))",
        "tests/crosscheck/cli/test_pulse.py::test_a_rod_on_its_cable_and_on_another_line",
    ),
    one(
        "milliohms as megohms",
        "reference/problem/units.py",
        'known == "Mohm" and unit[0] == "m"',
        "False",
        "tests/reference/problem/test_units.py::test_a_prefix_means_what_it_does_in_si_or_is_refused",
    ),
    through_a_float(
        "a parallel load's X",
        "crosscheck/description/load_text.py",
        ", x * r * r / (r * r + x * x))",
        "x * r * r / (r * r + x * x)",
        DIGIT_25 + "[a fixed reactance in parallel]",
    ),
    one(
        "a reference plane through a float",
        ANALYSIS + "cable.py",
        "* widened(wavelengths)",
        "* float(wavelengths)",
        DIGIT_25 + "[a sweep down the cable]",
    ),
]

MUTATIONS = [*ARGUMENTS, *QUANTITIES, *TERMS, *ELSEWHERE, *UNITS_AND_COMMANDS, *VERDICTS]
MUTATIONS += [*SURROUNDINGS_AND_FIELDS, *LIMITS_AND_INPUTS]
