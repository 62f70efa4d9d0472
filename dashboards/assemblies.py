"""A tolerance chain: the callouts that it gives, what they do to the result, and which lots go together."""

from contextlib import suppress
from dataclasses import replace

import streamlit as st

from dashboards import access, chain_editor, forms, widgets
from dashboards.wording import worded
from spcaccept.chains.allocation import allocate, analyze
from spcaccept.chains.chain import Chain
from spcaccept.chains.comparison import benchmark, by_each_method
from spcaccept.chains.options import HYPOTHESES, METHODS, ChainOptions, method_label
from spcaccept.chains.results import ChainResult
from spcaccept.chains.simulation import simulate
from spcaccept.errors import InputError, Notice
from spcaccept.figures.plots.chains import contribution_figure, histogram_figure, methods_figure
from spcaccept.inspection.assemblies.lot_sets import Matching
from spcaccept.inspection.database import Database
from spcaccept.inspection.decisions.revisions import Specified
from spcaccept.text import chains as chain_text

ALLOCATED, PRESENT = "Allocated by the method", "As they stand"
FIELDS = {
    "method": "Method",
    "excursion": "Excursion",
    "inflation": "Inflation",
    "q": "Half-width over sigma",
    "hypothesis": "Offsets",
    "k": "k",
    "m": "m",
    "newest": "Newest lots of each part",
}


def settings() -> tuple[ChainOptions, bool]:
    """Only the chosen method's own."""
    which, first, *rest = st.columns([3, 3, 2, 1, 1])
    allocating = (
        which.segmented_control("Callouts", [ALLOCATED, PRESENT], default=ALLOCATED, required=True) == ALLOCATED
    )
    method = first.selectbox("Method", list(METHODS), list(METHODS).index("weighted-inertial"), method_label)
    options = ChainOptions(method=method)
    if method in ("semi-quadratic", "weighted-inertial"):
        about = "The share of the worst-case tolerance that a lot's mean may use. More suits a tool that wears."
        options = replace(options, excursion=rest[0].slider("Excursion", 0.05, 0.95, 0.6, 0.05, help=about))
    elif method == "inflated":
        options = replace(options, inflation=rest[0].number_input("Inflation", 1.0, 10.0, 1.5, 0.1))
    elif method == "probabilistic":
        options = replace(
            options, q=rest[0].selectbox("Half-width over sigma", [options.q, 2.0, 3.0], format_func="{:.3g}".format)
        )
    elif method == "inertial":
        hypothesis = rest[0].selectbox("Offsets", HYPOTHESES)
        k = rest[1].number_input("k", 0.0, 100.0, 1.0) if hypothesis in ("k-sigma", "m-of-n") else None
        m = rest[2].number_input("m", 0, 200, 2) if hypothesis == "m-of-n" else None
        options = replace(options, hypothesis=hypothesis, k=k, m=m)
    return options, allocating


def domains(present: Chain, result: ChainResult, requirement: str, options: ChainOptions) -> None:
    chain, asked = result.chain, result.chain.requirements[requirement]
    free = [name for name in asked.terms if not chain.dimensions[name].fixed]
    if not free or not chain.room(asked):
        st.write("This requirement has no limits or no free dimension, so there are no methods to compare.")
        return
    name = widgets.choose("Dimension", free)
    callouts, chosen = by_each_method(chain, asked, options, name), result.requirements[requirement].method
    figure = methods_figure(
        benchmark(chain, asked, name), callouts, chosen, present.dimensions[name].callout, chain.unit
    )
    widgets.show_plot(figure, "domains")
    st.caption(
        "Each domain is for this requirement alone. The grey triangle would do only if every lot were at the same "
        "point of it. Click a method in the legend to show or hide it."
    )


def outcome(result: ChainResult, name: str) -> None:
    requirement = result.requirements[name]
    show, words = (st.info, "● **Met**") if requirement.met else (st.error, "✖ **Not met**")
    if requirement.met and requirement.cpk and not requirement.guarantees:
        show, words = st.warning, "◆ **Met as the method reckons, with no guarantee**"
    show(words)
    for line in (chain_text.asked(requirement), *chain_text.requirement_lines(requirement), requirement.advice):
        st.text(line)


def saving(result: ChainResult) -> None:
    def save(database: Database, reason: str) -> Specified:
        done = database.save_callouts(result, reason=reason)
        stored = (
            f"{r.part} {r.characteristic}, revision {r.number}: {r.specification.callout}"
            for r in (*done.added, *done.unchanged)
        )
        done.judged.warnings = (*(Notice("saved", line) for line in stored), *done.judged.warnings)
        return done

    forms.signed_form("Save the callouts", save, action="specify")
    st.caption("They become new revisions, by which later lots are judged. Earlier verdicts stand.")


def one_set(database: Database, chain: Chain, matching: Matching) -> None:
    """Starts from the worst of the matched sets."""
    first = [(name, matching.sets[0].lots[name]) for name in matching.left_over]
    lots, suppliers = {}, {}
    for place, (name, one) in zip(st.columns(len(first)), first, strict=True):
        stored = database.lots(part=one.part, characteristic=chain.dimensions[name].characteristic).lots[::-1]
        names = {
            (lot.lot, lot.supplier): f"{lot.part} {lot.lot} · {lot.supplier or 'no supplier'} · {lot.verdict}"
            for lot in stored
        }
        start = list(names).index((one.lot, one.supplier))
        lots[name], supplier = place.selectbox("Lot", names, start, names.__getitem__, key=f"lot of {name} {one.part}")
        suppliers[name] = supplier or ""
    assembly = database.assemble(chain, lots, suppliers=suppliers)
    show, words = widgets.BANNERS[assembly.verdict]
    show(f"Together: {words}")
    st.text(chain_text.assembly_line(assembly))
    widgets.table(*chain_text.assembly_tables(assembly)[1])
    widgets.tell(assembly.warnings)


def stock(database: Database, chain: Chain) -> None:
    st.subheader("Lots that go together", anchor=False)
    newest = st.columns(4)[0].number_input("Newest lots of each part", 1, 200, 12)
    try:
        matching = database.match(chain, newest=newest)
        widgets.table(*chain_text.matching_table(matching))
        st.text(" ".join(chain_text.matching_lines(matching)))
        widgets.tell(matching.warnings)
        st.subheader("Try a set of lots", anchor=False)
        one_set(database, chain, matching)
    except InputError as error:
        st.text(worded(error, FIELDS))


def tolerances(database: Database, chain: Chain) -> None:
    options, allocating = settings()
    tied, notices = database.with_specs(chain, allocating=allocating)
    result = (allocate if allocating else analyze)(tied, options)
    present = chain
    with suppress(InputError):
        present = database.with_specs(chain)[0]
    simulated = simulate(result.chain, options, draws=200_000)
    left, right = st.columns([1, 1], gap="large")
    with right:
        name = widgets.choose("Requirement", list(chain.requirements))
        outcome(simulated, name)
        widgets.table(*chain_text.dimension_table(result))
        widgets.tell((*notices, *result.warnings), FIELDS)
        if allocating and access.may("specify"):
            saving(result)
    with left:
        domains(present, result, name, options)
    left, right = st.columns([1, 1], gap="large")
    with left:
        widgets.show_plot(histogram_figure(name, simulated.requirements[name], chain.unit), "histogram")
    with right:
        widgets.show_plot(contribution_figure(result.requirements[name]), "contributions")


def main() -> None:
    database = access.reader()
    chain = None
    try:
        chain = chain_editor.edit()
        tolerances(database, chain)
    except InputError as error:
        widgets.refuse("This chain cannot be worked out yet.", error, FIELDS)
    if chain is not None:
        stock(database, chain)


main()
