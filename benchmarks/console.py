"""Times the console's pages over HTTP with 100,000 cases stored: `python -m benchmarks.console`.

The demo's made-up history is copied in bulk, with its messages, revisions and audit trails, and spread over three
years. Its open cases are copied too, so the queues hold thousands. To keep the fill quick, the copies leave out the
bulk that no timed page reads: their stored sizings and the bodies of automatic replies. The exit status is 1 if a
median misses its target.
"""

import argparse
import re
import statistics
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

from sqlalchemy import Text, case, cast, func, insert, literal, literal_column, select, text, true

from intake.cases.office import Office
from intake.demo.seed import seed
from intake.settings import Settings
from intake.store.base import Base, Moment
from intake.store.models import Case
from tests.support.serving import serving

COPIED = ("cases", "messages", "case_messages", "revisions", "approvals", "events", "tags", "participants", "outbox")
SPREAD_MINUTES = 3 * 365 * 24 * 60
ROUNDS = 7


def multiply(office, wanted):
    """Copy what is stored until there are `wanted` cases. A later copy has higher ids and later times."""
    tables = {name: Base.metadata.tables[name] for name in COPIED}
    with office.database.transaction() as session:
        sizes = {
            name: session.scalar(select(func.max(each.c.id))) or 0 for name, each in tables.items() if "id" in each.c
        }
        if not office.database.is_sqlite:  # plans made for the small tables would scan them to check each foreign key
            session.execute(text("SET LOCAL enable_seqscan = off"))
            session.execute(text("DISCARD PLANS"))
        count = -(-wanted // sizes["cases"]) - 1
        numbers = select(literal_column("1").label("n")).cte("copies", recursive=True)
        numbers = numbers.union_all(select(numbers.c.n + 1).where(numbers.c.n < count))
        minutes = (count - numbers.c.n) * (SPREAD_MINUTES // count)
        for table in tables.values():
            columns = [copied(column, numbers.c.n, minutes, sizes, office.database.is_sqlite) for column in table.c]
            copies = select(*columns).join_from(numbers, table, true()).order_by(*columns[:1])
            session.execute(insert(table).from_select(list(table.c), copies))
        total = session.scalar(select(func.count(Case.id)))
    if not office.database.is_sqlite:  # as autovacuum does over the years; otherwise it would run during the timing
        with office.database.engine.connect().execution_options(isolation_level="AUTOCOMMIT") as connection:
            connection.connection.rollback()  # the pool's ping began a transaction
            connection.execute(text("VACUUM ANALYZE"))
    return total


def copied(column, number, minutes, sizes, is_sqlite):
    owner = (
        column.table.name if column.name == "id" else next((key.column.table.name for key in column.foreign_keys), "")
    )
    if owner in sizes:
        return column + number * sizes[owner]
    if isinstance(column.type, Moment):
        if is_sqlite:
            return func.strftime("%Y-%m-%d %H:%M:%f000", column, func.printf("-%d minutes", minutes))
        return column - minutes * literal_column("interval '1 minute'")
    if column.name in ("record", "html"):
        return literal("")
    if column.name == "text":
        return case((column.table.c.automatic, ""), else_=column)
    if column.name in ("reference", "token"):
        return column + cast(number, Text)
    if column.name == "sender":
        return literal("n") + cast(number, Text) + "." + column
    return column


@contextmanager
def signed_in(office, account):
    with serving(office) as client:
        token = re.search(r'name="csrf" value="(\w+)"', client.get("/login").text)[1]
        client.post("/login", data={"csrf": token, "email": account.email, "password": account.password})
        client.follow_redirects = False  # so that a bounce to the sign-in page can't pass for the page
        yield client


def pages(office):
    """What is timed: (name, address, target in ms)."""
    with office.database.session() as session:
        shown = session.scalar(select(Case).where(Case.status == "needs_approval").order_by(Case.id).limit(1))
        first = session.scalar(select(func.min(Case.created_at))).date()
    return [
        ("Queue: needs review", "/", 200),
        ("Queue: waiting on the customer", "/queue/waiting", 200),
        ("Queue: mine", "/queue/mine", 200),
        ("All cases", "/cases", 200),
        ("All cases, filtered, page 100", "/cases?status=recommended&kind=stopping&page=100", 200),
        ("A case", f"/cases/{shown.reference}", 200),
        ("A case's packages", f"/cases/{shown.reference}/packages", 200),
        ("Search: an address", f"/cases?q=n7.{shown.sender}", 200),
        ("Search: a word in most cases", "/cases?q=pressure", 200),
        ("Search: that word, with a rare filter", "/cases?q=pressure&status=needs_approval&kind=wheel", 200),
        ("History: 90 days", "/history", 1000),
        ("History: every case", f"/history?since={first}", 1000),
    ]


def milliseconds(client, path):
    start = time.perf_counter()
    client.get(path).raise_for_status()
    return (time.perf_counter() - start) * 1000


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cases", type=int, default=100_000, help="at least 1,000")
    parser.add_argument(
        "--database-url", help="an empty PostgreSQL database to fill, in place of a temporary SQLite file"
    )
    options = parser.parse_args()
    missed = False
    with tempfile.TemporaryDirectory(prefix="askwcb-bench-") as folder:
        settings = Settings(data_dir=Path(folder), database_url=options.database_url, webhook_urls=())
        with Office(settings) as office:
            with office.database.session() as session:
                if session.scalar(select(Case.id).limit(1)):
                    parser.error("that database holds cases already; give an empty one")
            agent = seed(office, days=45)[0]
            print(f"{multiply(office, max(options.cases, 1000)):,} cases on {office.database.engine.name}\n")
            print(f"| Page | Median of {ROUNDS}, ms | Slowest, ms | Target, ms |\n|---|--:|--:|--:|")
            with signed_in(office, agent) as client:
                for name, path, target in pages(office):
                    times = [milliseconds(client, path) for _ in range(1 + ROUNDS)][1:]  # the first compiles templates
                    median = statistics.median(times)
                    missed |= median > target
                    print(f"| {name} | {median:.0f} | {max(times):.0f} | {target} |", flush=True)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
