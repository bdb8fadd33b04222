"""Connections, transactions and migrations, alike on SQLite and PostgreSQL.

On SQLite a session reads without a transaction until `writing` takes the database's one write lock. On PostgreSQL
writers lock the rows that they change, with `FOR UPDATE`.
"""

import fcntl
import ssl
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Engine, create_engine, event, make_url, text
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.exc import DBAPIError, IntegrityError
from sqlalchemy.orm import Session

from intake.resources import MIGRATIONS
from intake.store import audit
from intake.store.base import Base

_MIGRATION_LOCK = 0x574342


class StoreError(Exception):
    """The database can't be used. The message is one line."""


class Database:
    def __init__(self, url: str) -> None:
        self.url = make_url(url)
        self.is_sqlite = self.url.get_backend_name() == "sqlite"
        self.engine = _sqlite_engine(self.url) if self.is_sqlite else _postgresql_engine(self.url)
        self._write_lock = threading.Lock()  # queues our own threads, which SQLite would make poll

    def session(self) -> Session:
        """A session for reading, or for claiming work before `writing`."""
        return Session(self.engine, expire_on_commit=False)

    @contextmanager
    def writing(self, session: Session) -> Iterator[Session]:
        """Commit what the block does to this session, or roll it back."""
        if self.is_sqlite:
            self._write_lock.acquire()
        try:
            if self.is_sqlite:
                session.connection().exec_driver_sql("BEGIN IMMEDIATE")
            yield session
            audit.write(session)
            session.commit()
        except BaseException:
            audit.drop(session)
            session.rollback()
            raise
        finally:
            if self.is_sqlite:
                self._write_lock.release()

    @contextmanager
    def transaction(self) -> Iterator[Session]:
        """A new session that commits at the end. Don't nest them."""
        with self.session() as session, self.writing(session):
            yield session

    def insert(self, model: type[Base]) -> sqlite.Insert | postgresql.Insert:
        """An INSERT that has `on_conflict_do_nothing` and `on_conflict_do_update`."""
        return sqlite.insert(model) if self.is_sqlite else postgresql.insert(model)

    @contextmanager
    def turn(self, job: str) -> Iterator[bool]:
        """Whether this process may do a job now. It stands in for row locks between processes that share SQLite."""
        if not self.is_sqlite:
            yield True
            return
        with Path(f"{self.url.database}-{job}.lock").open("a") as lock:
            try:
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
                mine = True
            except BlockingIOError:
                mine = False
            yield mine

    def migrate(self, revision: str = "head") -> None:
        """Bring the schema up to date, in one transaction. Nodes that start together take turns."""
        from alembic import command
        from alembic.config import Config
        from alembic.util import CommandError

        config = Config()
        config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
        try:
            with self.transaction() as session:
                if not self.is_sqlite:
                    session.execute(text("SELECT pg_advisory_xact_lock(:key)"), {"key": _MIGRATION_LOCK})
                config.attributes["connection"] = session.connection()
                command.upgrade(config, revision)
        except CommandError as error:
            raise StoreError(f"the database {self.url} is from a newer AskWCB; upgrade this one ({error})") from error
        except (DBAPIError, OSError) as error:
            raise StoreError(f"can't open the database {self.url}: {cause(error)}") from error

    def close(self) -> None:
        self.engine.dispose()


def cause(error: BaseException) -> str:
    """An error as one line, without the statement or its values."""
    original = getattr(error, "orig", None) or error
    detail = original.args[0] if original.args else ""
    said = detail.get("M", "") if isinstance(detail, dict) else str(original)
    return said.partition("\n")[0] or type(original).__name__


def is_outage(error: BaseException) -> bool:
    """Whether the database, not the data, is at fault, so that trying again later may work."""
    if not isinstance(error, DBAPIError) or isinstance(error, IntegrityError):
        return isinstance(error, ConnectionError)
    detail = error.orig.args[0] if error.orig and error.orig.args else ""
    return not (isinstance(detail, dict) and detail.get("C", "")[:2] in ("22", "23", "54"))  # SQLSTATE classes


def _sqlite_engine(url: URL) -> Engine:
    engine = create_engine(
        url, connect_args={"isolation_level": None, "timeout": 20}, hide_parameters=True, max_overflow=-1
    )

    @event.listens_for(engine, "connect")
    def configure(connection: Any, _record: Any) -> None:
        for pragma in ("journal_mode=WAL", "synchronous=FULL", "foreign_keys=ON", "secure_delete=ON"):
            connection.execute(f"PRAGMA {pragma}")

    return engine


def _postgresql_engine(url: URL) -> Engine:
    """Connect through pg8000, translating the libpq options that a plain URL may carry."""
    options = {key: str(value) for key, value in url.query.items()}
    arguments: dict[str, Any] = {"timeout": 120, "application_name": "askwcb"}
    port = int(options.get("port", url.port or 5432))
    host = options.get("host", url.host or "localhost")
    if host.startswith("/"):
        arguments["unix_sock"] = f"{host}/.s.PGSQL.{port}"
    mode = options.get("sslmode", "prefer")
    if mode.startswith("verify-"):
        arguments["ssl_context"] = ssl.create_default_context(cafile=options.get("sslrootcert"))
        arguments["ssl_context"].check_hostname = mode == "verify-full"
    elif mode in ("require", "disable"):
        arguments["ssl_context"] = mode == "require"
    user = url.username or options.get("user", "postgres")
    target = URL.create("postgresql+pg8000", user, url.password, host, port, url.database)
    return create_engine(target, connect_args=arguments, hide_parameters=True, pool_pre_ping=True, max_overflow=25)
