"""Records as earlier formats stored them."""

import sqlite3
from contextlib import closing
from pathlib import Path

import psycopg

from spcaccept import Database


def restored(version, url="spcaccept.db"):
    script = Path(__file__).with_name(f"format-{version}{'-postgres' * ('://' in url)}.sql").read_text(encoding="utf-8")
    if "://" in url:
        with psycopg.connect(url) as connection:
            connection.execute(script)
    else:
        with closing(sqlite3.connect(url)) as connection:
            connection.executescript(script)
    return Database(url)
