import pandas as pd

from spcaccept import check
from spcaccept.formats import readers
from spcaccept.formats.cells.grid import Grid
from spcaccept.formats.delivery import Draft


def test_a_format_is_one_entry_of_the_registry(db, write, monkeypatch):
    def read(source, others, _options):
        if source.name.endswith(".head"):
            return []
        (head,) = (other for other in others if other.name.endswith(".head"))
        part, callout = head.text().splitlines()[1:]
        cells = pd.DataFrame({"value": source.text().split()[1:], "part": part, "callout": callout}, dtype="str")
        return [Draft(Grid(source.name, cells.assign(characteristic="bore")), "Toy", described_by=(head,))]

    toy = readers.Reader("Toy", lambda source: source.head.startswith("TOY"), read, {".toy": (".head",)})
    monkeypatch.setattr(readers, "READERS", [toy, *readers.READERS])
    write("TOY\nP\n10 ±0.1", "L1.head")
    assert check(write("TOY 10.01 10.2", "L1.toy")).verdict == "reject"
    assert db.import_data("L1.toy", adopt_specs=True).files[0].format == "Toy"
    assert [source.name for source in db.show("L1").lots[0].sources] == ["L1.toy", "L1.head"]
