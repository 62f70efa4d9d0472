"""Between a chain's dimensions and the stored specifications."""

from spcaccept.chains.chain import Chain, Dimension
from spcaccept.chains.errors import ChainError
from spcaccept.chains.options import method_label
from spcaccept.chains.results import ChainResult
from spcaccept.errors import Notice, some
from spcaccept.inspection.model.catalogue import Catalogue
from spcaccept.spec import units
from spcaccept.spec.specification import Change, Specification
from spcaccept.stats.methods import cannot_model


def _stored(chain: Chain, catalogue: Catalogue) -> dict[Dimension, Specification]:
    """Refuses lots that are not normal, and another unit than the chain's, whose numbers are added as they stand."""
    specs = ((one, one.stored_as and catalogue.in_force(*one.stored_as)) for one in chain.used())
    found = {one: spec for one, spec in specs if spec}
    unit = chain.unit or next((spec.unit for spec in found.values() if spec.unit), "")
    for one, spec in found.items():
        if problem := cannot_model(spec, "a chain"):
            raise ChainError(f"dimensions.{one.name}: {problem}", code="method-not-modelled")
        if units.factor(spec.unit or "", unit) != 1:
            raise ChainError(
                f"dimensions.{one.name}: {one.part} {one.characteristic} is specified in {spec.unit}, and the chain is "
                f"in {unit}. Use one unit for both.",
                code="mixed-units",
            )
    return found


def with_stored(chain: Chain, catalogue: Catalogue, *, allocating: bool) -> tuple[Chain, list[Notice]]:
    """When `allocating`, a free dimension's own nominal counts, and its callout is about to be replaced."""
    callouts, notices = {}, []
    for one, spec in _stored(chain, catalogue).items():
        replaced = allocating and not one.fixed
        name = f"dimensions.{one.name}: {one.part} {one.characteristic} is stored as {spec.callout}"
        if one.callout is None and not (replaced and one.nominal is not None):
            callouts[one.name] = spec.callout
        if one.callout is not None and one.callout != spec.callout and not replaced:
            notices.append(Notice("callout-differs", f"{name}. Lots are judged by that, and not by the chain's."))
        elif one.nominal is not None and one.nominal != spec.callout.exact_target and one.callout is None:
            whose = "the chain's nominal" if replaced else "the stored one"
            notices.append(Notice("target-differs", f"{name}, whose target is not {one.nominal}; {whose} is used."))
    return chain.with_callouts(callouts), notices


def changes_of(result: ChainResult, catalogue: Catalogue) -> tuple[list[Change], list[Notice]]:
    chain, stored = result.chain, _stored(result.chain, catalogue)
    new = [one for one in chain.dimensions.values() if result.dimensions[one.name].changed]
    settings = {"unit": chain.unit} if chain.unit else {}
    changes = {one.stored_as: Change(*one.stored_as, one.toleranced, settings) for one in new if one.stored_as}
    notices = []
    if loose := [one.name for one in new if not one.stored_as]:
        message = f"The callout of {some(loose)} is not saved, as it names no part and characteristic."
        notices.append(Notice("not-saved", f"{message} The chain holds only if it is checked some other way."))
    if shared := [one.name for one, spec in stored.items() if spec.rule == "estimate"]:
        message = f"{some(shared)} is judged by the estimate alone, which accepts many lots outside the domain."
        notices.append(Notice("rule-estimate", message))
    return list(changes.values()), notices


def provenance(result: ChainResult) -> str:
    """A revision's reason, where the user gives none."""
    if result.draws is not None:
        return f"Optimised to a scrap rate for {some(result.requirements)}; guarantees no Cpk"
    return "Allocated for " + some(f"{name} by {method_label(one.method)}" for name, one in result.requirements.items())
