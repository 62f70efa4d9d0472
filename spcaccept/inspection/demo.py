"""The synthetic plant that comes with the package."""

from spcaccept import resources
from spcaccept.inspection.database import Database
from spcaccept.inspection.intake.pipeline import Imported


def load_demo(database: Database) -> Imported:
    """Safe to repeat: readings are stored once, and a specification that the user has revised stays revised."""
    folder = resources.folder("sample_data")
    database.add_specs(folder / "specifications.csv", reason="Synthetic demo plant", revise=False)
    return database.import_data(sorted((folder / "readings").glob("*.csv")))
