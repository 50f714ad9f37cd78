"""The cause "ground_approximation": real ground taken as an image, and not by Sommerfeld's integrals.

Two such models are tried. One is the image in perfect ground, as MININEC's impedance has it. The other weights that
image's part of Z by Fresnel's coefficient at normal incidence, which is roughly what reflection coefficients do.
Nothing is fitted: the miss that a model would make is set beside the solver's own. `causes` tries this first.
"""

import cmath
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from reference.problem import Ground

from ...readers.samples import Results
from ..comparisons import Case
from ..findings import short_percent
from ..labels import label
from ..own_parts import own_parts
from ..tolerances import FAIL
from ..truth import Question, Truth, fastpath_answers
from .choice import MESH_ERROR
from .evidence import has_susceptance, spread_rows
from .mistakes import FoundMistake

#: So many of the rows that fail are tried.
_ROWS = 16
#: A model accounts for a miss if it leaves no more than one of these shares of it. The first needs the solver to say
#: that it uses the model, and the second needs a miss beyond a mesh's. The last needs nothing more.
_ROUGHLY, _WELL, _CLOSELY = 1 / 2, 1 / 5, 1 / 20
#: Where a model changes Z by less than this share, a rough match with it may be chance.
_NOTICEABLE = 0.01
#: A wire code's segments hardly ever make an error above this share of Z.
_BEYOND_SEGMENTS = 0.05
#: Close to the ground, normal incidence gives only the size of what reflection coefficients do, to within this factor.
_SIZE_FACTOR = 3
_WORDS = {
    "reflection": "Reflection coefficients in place of Sommerfeld's integrals, which fail near the ground",
    "perfect": "Perfect ground in place of real ground: the impedance is that over a perfect conductor",
}
_OF_WIRE_CODES = {
    "reflection": "Use GN 2 in place of GN 0.",
    "perfect": "MININEC always solves its currents so, and uses the real ground only for the pattern.",
}


class _Misses(NamedTuple):
    """One row's errors of Z, each as a complex share of the true Z."""

    case: Case
    #: The solver's, less what its mesh makes in free space if that is known.
    yours: complex
    #: By the name of each model, the error that it would make.
    models: dict[str, complex]


def _misses(case: Case, ground: Ground, results: Results, of_mesh: complex) -> _Misses | None:
    """A row's errors; None if a model cannot be solved, or if `of_mesh`, the error in ohms in free space, is most."""
    antenna, y = case.sample.model, case.deviation
    others = [replace(antenna, surroundings=other) for other in (None, Ground(ground.height, ground.orientation))]
    alone, perfect = fastpath_answers([Question(other) for other in others], results.zeta)
    if not (y and y.yours and isinstance(alone, Truth) and isinstance(perfect, Truth)):
        return None
    true, miss = 1 / y.true, 1 / y.yours - 1 / y.true
    if abs(of_mesh) > _ROUGHLY * abs(miss):
        return None
    index = cmath.sqrt(complex(ground.permittivity or 1, -ground.loss_with(results.zeta)))
    of_image = 1 / complex(perfect) - 1 / complex(alone)
    weights = {"reflection": (index - 1) / (index + 1), "perfect": 1}
    models = {name: (1 / complex(alone) + weight * of_image) / true - 1 for name, weight in weights.items()}
    return _Misses(case, (miss - of_mesh) / true, models)


def _stated_model(case: Case, results: Results) -> str:
    """The model that a wire code is known to use; empty for Sommerfeld's integrals, and for any other solver."""
    if case.sample.reflecting_ground:
        return "reflection"
    return "perfect" if case.sample.segments and results.kind == "MININEC output" else ""


def _bears_out(row: _Misses, model: str, results: Results) -> bool:
    """Whether a row's miss is that of a model. A solver that is known to use it needs less evidence."""
    miss, predicted = abs(row.yours), abs(row.models[model])
    left = abs(row.yours - row.models[model])
    if not row.case.sample.segments:
        return left <= (_WELL if miss > MESH_ERROR else _CLOSELY) * miss
    if model != _stated_model(row.case, results):
        return False
    if model == "reflection" and min(miss, predicted) > _BEYOND_SEGMENTS and miss < _SIZE_FACTOR * predicted:
        return True
    return left <= (_ROUGHLY if predicted > _NOTICEABLE else _WELL) * miss


def ground_approximation(results: Results, cases: Sequence[Case]) -> FoundMistake | None:
    """The cause, if rows over real ground fail as one of the models would; otherwise None.

    One such row is enough if the solver is known to use that model. Otherwise most of the rows that are tried must be.
    """
    failed = []
    for case in cases:
        ground = case.sample.model.surroundings if case.parts and has_susceptance(case) else None
        if isinstance(ground, Ground) and ground.permittivity and case.verdict == FAIL and not case.coarse:
            failed.append((case, ground))
    if not failed:
        return None
    tried = {id(case) for case in spread_rows([case for case, _ in failed], _ROWS)}
    of_mesh = {id(part.case): part.miss_alone for part in own_parts(cases)}
    rows = [_misses(case, ground, results, of_mesh.get(id(case), 0)) for case, ground in failed if id(case) in tried]
    matches = {model: [row for row in rows if row and _bears_out(row, model, results)] for model in _WORDS}
    # Over a good conductor both may match. The one that leaves less is named.
    left = {model: sum(abs(row.yours - row.models[model]) for row in rows if row) for model in _WORDS}
    model = max(matches, key=lambda name: (len(matches[name]), -left[name]))
    stated = any(row.case.sample.segments for row in matches[model])
    if not stated and 2 * len(matches[model]) <= len(rows):
        return None
    worst = max(matches[model], key=lambda row: abs(row.yours))
    miss, predicted = abs(worst.yours), abs(worst.models[model])
    words = (
        f"{_WORDS[model]}. At {label(worst.case.sample)}, Z is {short_percent(miss)} off, and such an image would make "
        f"about {short_percent(predicted)}."
    )
    if len(rows) > 1:
        words += f" It shows in {len(matches[model])} of the {len(rows)} failing rows that were tried."
    words += f" {_OF_WIRE_CODES[model]}" if stated else " Look at how the ground enters the Green's function."
    return FoundMistake("ground_approximation", words, {"error": miss, "error_of_model": predicted})
