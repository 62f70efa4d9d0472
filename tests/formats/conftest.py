import pytest

from spcaccept import ReadOptions
from spcaccept.formats.readers import read_data


@pytest.fixture
def read(write):
    """The one delivery in a file with this content."""

    def delivery(content, name="lot.csv", **options):
        (found,) = read_data(write(content, name), ReadOptions(**options))
        return found

    return delivery
