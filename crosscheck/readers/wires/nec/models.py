"""Builds the `WireModel` of a NEC run from its structure, its cards and its ground. `job` does so at each solution."""

from collections.abc import Sequence
from typing import NamedTuple

from reference.problem import Band, InputError, shown

from ..conductor import Conductor
from ..loading import Loading
from ..model import WireModel
from ..surroundings import Earth, SecondWire, is_monopole
from .cards import Cards
from .solution import SourceRow
from .structure import Structure, WireGeometry

#: Under GE 1, NEC joins an end to the ground if it is nearer than this share of its segment's length.
_JOINED = 1e-3


class Setup(NamedTuple):
    """All that NEC has been told when it solves."""

    structure: Structure
    shape: WireGeometry
    cards: Cards
    #: The rows of the table of loads; None if the structure is not loaded.
    load_rows: Sequence[str] | None
    #: None in free space.
    earth: Earth | None

    def model(self, row: SourceRow | None) -> WireModel:
        """The model that has the source of this row, or no source if it is None.

        Raises `InputError`, whose words become an obstacle, if it has no true value.
        """
        grounded = self._is_grounded()
        conductor, feed = self._feed(row) if row else self._shorted_gap(grounded)
        beside: Earth | SecondWire | None = None if grounded else self.earth
        for other in self.shape.conductors:
            if other is not conductor:
                beside = SecondWire(other, self._loading(other))
        reduced = not (self.cards.extended_kernel or self.structure.uses_nodes)
        return WireModel(conductor, grounded, feed, self._loading(conductor), reduced_kernel=reduced, beside=beside)

    def _is_grounded(self) -> bool:
        """Whether the wire is a monopole. The GE card matters only to a wire that touches the plane z = 0."""
        conductors, joined = self.shape.conductors, self.structure.joined_to_ground
        if not self.earth:
            if joined and any(conductor.touches_ground for conductor in conductors):
                raise InputError("GE 1 joins the wire to a ground plane, but no GN card makes one; add GN 1")
            return False
        if is_monopole(conductors, self.earth):
            if not joined:
                raise InputError("the wire has no contact with the ground: its GN card needs GE 1, not GE 0 or GE -1")
            return True
        wire = conductors[0]
        if joined and wire.foot[2] <= _JOINED * wire.length * float(wire.nodes[1]):
            raise InputError("the wire is so near the ground that GE 1 joins them; give GE -1, or lower it to z = 0")
        return False

    def _feed(self, row: SourceRow) -> tuple[Conductor, Band]:
        """The conductor that has the source, and the source's band."""
        if not 0 < row.segment <= len(self.shape.segments):
            raise InputError(f"the source is on segment {shown(row.segment)}, which the structure does not have")
        segment = self.shape.segments[row.segment - 1]
        return segment.conductor, self.cards.feed(segment, self.structure, row.marked)

    def _shorted_gap(self, grounded: bool) -> tuple[Conductor, Band]:
        """As `_feed`, for a wire with no source: the segment at its base or middle, which a load may share."""
        conductor = self.shape.conductors[0]
        if conductor.segments < 3:
            raise InputError("the wire has fewer than 3 segments")
        index = 0 if grounded else conductor.segments // 2
        return conductor, Band(*conductor.nodes[index : index + 2])

    def _loading(self, conductor: Conductor) -> Loading | None:
        """The loads of one conductor; None if the structure has none."""
        if self.load_rows is None:
            return None
        return self.cards.loading(self.load_rows, self.structure, self.shape, conductor)
