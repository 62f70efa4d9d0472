"""Start Streamlit with settings that are safe for a plant's records."""

import importlib
import ipaddress
import os
import socket
import sys
from collections.abc import Sequence
from pathlib import Path

import click

from spcaccept import resources
from spcaccept.errors import InputError
from spcaccept.formats import size_limits
from spcaccept.formats.plant.access_file import read_access
from spcaccept.inspection.database import Database
from spcaccept.store.location import Location

_LOOPBACK_NAMES = ("localhost", "127.0.0.1", "::1")


def serve(
    db: str | None,
    *,
    host: str,
    port: int,
    read_only: bool,
    no_browser: bool,
    sign_in: Path | None = None,
    allow_host: Sequence[str] = (),
) -> None:
    if wild := [name for name in allow_host if "*" in name or not name.strip()]:
        raise InputError(
            f"--allow-host {wild[0]!r} would turn the check of the Host header off. Give each name in full.",
            code="sign-in-required",
        )
    if (allow_host or not _is_loopback(host)) and not (read_only or sign_in):
        where = "By that name" if allow_host else f"On {host}"
        raise InputError(
            f"{where} others can reach the dashboard, so it needs --sign-in FILE or --read-only.",
            code="sign-in-required",
        )
    access = None if sign_in is None else read_access(sign_in)
    # Fail here, with exit code 2, and not later on the page.
    Database(db, read_only=read_only).specs()
    _check_address(host, port)
    # Other users can read a process's arguments, but not its environment.
    os.environ["SPCACCEPT_DB"] = Location.of(db).reveal()
    os.environ["SPCACCEPT_READ_ONLY"] = "1" if read_only else ""
    os.environ["SPCACCEPT_SIGN_IN"] = str(sign_in.resolve()) if sign_in else ""

    # The pages import each other under the name that they have in a checkout.
    if resources.folder("dashboards").parent == Path(resources.__file__).resolve().parent:
        sys.modules["dashboards"] = importlib.import_module("spcaccept.dashboards")

    from streamlit import net_util
    from streamlit.web import cli

    # Streamlit asks an outside service for this machine's address when a foreign page connects. No setting stops it.
    for lookup in ("get_external_ip", "get_internal_ip"):
        setattr(net_util, lookup, lambda: None)

    names = [*_LOOPBACK_NAMES, host, *allow_host]
    names += [access.host] if access else []
    names += [] if _is_loopback(host) else [socket.gethostname()]
    has_screen = sys.platform != "linux" or any(os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY"))
    settings = {
        "server.address": host,
        "server.port": port,
        "server.headless": no_browser or not has_screen,
        "server.showEmailPrompt": False,
        "server.enableCORS": True,
        "server.enableXsrfProtection": True,
        "server.enableAgentApi": False,
        "server.fileWatcherType": "none",
        "server.maxUploadSize": size_limits.FILE_BYTES // 10**6,
        "browser.gatherUsageStats": False,
        "client.showErrorDetails": "none",
        "client.showErrorLinks": "false",
        "client.toolbarMode": "minimal",
        "logger.hideWelcomeMessage": True,
        "runner.magicEnabled": False,
        "theme.base": "light",
        "theme.primaryColor": "#0072B2",
    }
    flags = [f"--{name}={value}" for name, value in settings.items()]
    flags += [f"--server.allowedHosts={name}" for name in names]
    flags += [f"--secrets.files={sign_in.resolve()}"] if sign_in else []
    click.echo(
        f"The dashboard is at http://{f'[{host}]' if ':' in host else host}:{port} (Ctrl+C stops it).",
        err=True,
    )
    cli.main(["run", str(resources.folder("dashboards") / "app.py"), *flags], standalone_mode=False)


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def _check_address(host: str, port: int) -> None:
    try:
        socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
    except OSError as error:
        cause = os.strerror(error.errno) if error.errno and error.errno > 0 else "unknown host"
        raise InputError(
            f"Cannot listen on {host}, port {port}: {cause}. Give another --port or --host.", code="cannot-listen"
        ) from None
