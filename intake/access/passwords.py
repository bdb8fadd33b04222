"""Passwords, of which only hashes are stored, and random tokens."""

import secrets
import threading
from functools import cache

from argon2 import PasswordHasher
from argon2.exceptions import InvalidHashError, VerificationError

SHORTEST, LONGEST = 12, 1024

_HASHER = PasswordHasher(time_cost=3, memory_cost=19 * 1024, parallelism=1)  # Argon2id
_AT_ONCE = threading.Semaphore(2)  # each hash takes its memory cost, so a flood of sign-ins must wait in line


class AccessError(Exception):
    """A request about users was refused, and nothing changed. The message is for the person who tried."""


def hash_password(password: str) -> str:
    if not SHORTEST <= len(password) <= LONGEST:
        raise AccessError(f"A password needs {SHORTEST} to {LONGEST:,} characters. A few words make a good one.")
    if len(set(password)) < 5:
        raise AccessError("That password is too repetitive. A few words make a good one.")
    with _AT_ONCE:
        return _HASHER.hash(_bytes(password))


def matches(password_hash: str, password: str) -> bool:
    """With no hash it takes just as long, so that the time does not tell who has an account."""
    try:
        with _AT_ONCE:
            return _HASHER.verify(password_hash or _decoy(), _bytes(password))
    except (VerificationError, InvalidHashError):
        return False


def new_token() -> str:
    return secrets.token_urlsafe(32)


@cache
def _decoy() -> str:
    return _HASHER.hash(new_token())


def _bytes(text: str) -> bytes:
    return text.encode("utf-8", "replace")
