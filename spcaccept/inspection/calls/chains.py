"""Calls on tolerance chains and their stored lots."""

from collections.abc import Mapping, Sequence

from spcaccept.chains.chain import Chain
from spcaccept.chains.results import ChainResult
from spcaccept.errors import InputError, Notice
from spcaccept.formats.cells.names import name_of
from spcaccept.inspection.assemblies.blends import Blend, blend
from spcaccept.inspection.assemblies.dimension_specs import changes_of, provenance, with_stored
from spcaccept.inspection.assemblies.lot_sets import Assembly, Matching, assemble, match
from spcaccept.inspection.assemblies.stored_lots import Shelf
from spcaccept.inspection.calls.base import Calls
from spcaccept.inspection.decisions.revisions import Specified, specify
from spcaccept.inspection.model.catalogue import Catalogue


class ChainCalls(Calls):
    def with_specs(self, chain: Chain, *, allocating: bool = False) -> tuple[Chain, list[Notice]]:
        """The chain with the stored callout for each dimension that has none, and warnings where they differ."""
        with self._store.reading() as tx:
            return with_stored(chain, Catalogue.read(tx), allocating=allocating)

    def save_callouts(self, result: ChainResult, *, reason: str | None = None, rejudge: bool = False) -> Specified:
        """Store the callouts that `allocate` or `optimize` gave, for the dimensions that name a characteristic."""
        if not any(one.stored_as and result.dimensions[one.name].changed for one in result.chain.dimensions.values()):
            raise InputError(
                "Nothing can be saved: no dimension with a new callout names a part and a characteristic.",
                code="nothing-to-save",
            )
        with self._writing("specify") as tx:
            changes, notices = changes_of(result, Catalogue.read(tx))
            done = specify(tx, changes, by=self._by, reason=reason or provenance(result), rejudge=rejudge)
        done.judged.warnings = (*notices, *done.judged.warnings)
        return done

    def assemble(
        self,
        chain: Chain,
        lots: Mapping[str, str],
        *,
        suppliers: Mapping[str, str] | None = None,
        confidence: float = 0.95,
    ) -> Assembly:
        """What these stored lots, given by dimension, do to the chain's requirements."""
        with self._store.reading() as tx:
            return assemble(Shelf(tx, chain, suppliers or {}), lots, confidence)

    def match(
        self,
        chain: Chain,
        lots: Mapping[str, Sequence[str]] | None = None,
        *,
        suppliers: Mapping[str, str] | None = None,
        newest: int | None = None,
        confidence: float = 0.95,
    ) -> Matching:
        """Put the stored lots together so that the worst assembly is as good as it can be.

        `lots` limits a dimension to those named, and `newest` limits the others to so many.
        """
        with self._store.reading() as tx:
            return match(Shelf(tx, chain, suppliers or {}), lots or {}, newest, confidence)

    def blend(
        self, part: str, characteristic: str, lots: Mapping[str, float | None], *, supplier: str | None = None
    ) -> Blend:
        """Judge a mixture of stored lots. Each comes with its quantity, or with None for its lot size."""
        with self._store.reading() as tx:
            return blend(tx, name_of(part, "part"), name_of(characteristic, "characteristic"), lots, supplier)
