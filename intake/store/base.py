"""The declarative base, and column types that behave alike on SQLite and PostgreSQL."""

import hashlib
from collections.abc import Sequence
from datetime import UTC, datetime
from typing import Any, ClassVar

from sqlalchemy import BindParameter, DateTime, Dialect, MetaData, Text, TypeDecorator, bindparam
from sqlalchemy.orm import DeclarativeBase


def now() -> datetime:
    return datetime.now(UTC)


def digest(secret: str) -> str:
    """What is stored in place of a long random secret."""
    return hashlib.sha256(secret.encode("utf-8", "replace")).hexdigest()


def listed(ids: Sequence[int]) -> BindParameter[Sequence[int]]:
    """For `in_`. The numbers go in the statement: pg8000 takes far longer to bind a thousand than the query does."""
    return bindparam(None, ids, expanding=True, literal_execute=True)


class Moment(TypeDecorator[datetime]):
    """An aware datetime, stored as naive UTC."""

    impl = DateTime
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and value.astimezone(UTC).replace(tzinfo=None)

    def process_result_value(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and value.replace(tzinfo=UTC)


class CleanText(TypeDecorator[str]):
    """Text without NUL, which PostgreSQL refuses, or lone surrogates, which both refuse."""

    impl = Text
    cache_ok = True

    def process_bind_param(self, value: str | None, dialect: Dialect) -> str | None:
        if not value or (value.isascii() and "\0" not in value):
            return value
        return value.replace("\0", "").encode("utf-8", "replace").decode()


class Base(DeclarativeBase):
    metadata = MetaData(
        naming_convention={
            "pk": "pk_%(table_name)s",
            "ix": "ix_%(table_name)s_%(column_0_N_name)s",
            "uq": "uq_%(table_name)s_%(column_0_N_name)s",
            "fk": "fk_%(table_name)s_%(column_0_name)s",
        }
    )
    type_annotation_map: ClassVar[dict[Any, Any]] = {datetime: Moment, str: CleanText}
