"""Runs everything in one process: the SMTP door, the web pages and the workers."""

import asyncio
import gc
import logging
import signal
import socket
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from urllib.parse import urlsplit

import uvicorn

from intake.cases.office import Office
from intake.cases.timers import run_timers
from intake.mail import account, dkim
from intake.mail.processor import process
from intake.mail.sender import Sender
from intake.mail.smtp import Door
from intake.operations.locks import in_use
from intake.operations.retention import expire
from intake.settings import Settings, SettingsError
from intake.web import create_app, tidy_up, welcome
from intake.workers import Worker

log = logging.getLogger(__name__)

STOP_SECONDS = 8  # work that takes longer is left uncommitted, and is done again at the next start


def serve(settings: Settings, say: Callable[[str], None] = print) -> None:
    """Run until SIGTERM or SIGINT."""
    dkim.signer(settings)  # a bad key or certificate file stops the start, not the first reply
    if settings.mail_ca_file:
        account.tls_context(settings.mail_ca_file)
    with (
        closing(_listen(settings.smtp_host, settings.smtp_port, "ASKWCB_SMTP_PORT")) as smtp,
        closing(_listen(settings.http_host, settings.http_port, "ASKWCB_HTTP_PORT")) as http,
    ):
        ports = {"smtp_port": smtp.getsockname()[1], "http_port": http.getsockname()[1]}
        with Office(settings.model_copy(update=ports)) as office, in_use(settings.data_dir):
            asyncio.run(_run(office, smtp, http, say))


async def _run(office: Office, smtp: socket.socket, http: socket.socket, say: Callable[[str], None]) -> None:
    stop = asyncio.Event()
    for number in (signal.SIGTERM, signal.SIGINT):
        asyncio.get_running_loop().add_signal_handler(number, stop.set)

    door, web = Door(office), _web_server(office)
    workers = _workers(office, door)
    banner = _banner(office)
    gc.freeze()  # all that is loaded by now stays, so the collector need not walk it again and again
    gc.set_threshold(50_000)  # more than a batch of mail makes, so that it is collected between batches
    await door.open(smtp)
    for worker in workers:
        worker.start()
    serving = asyncio.create_task(web.serve([http]))
    serving.add_done_callback(lambda _: stop.set())
    say(banner)

    await stop.wait()
    log.info("stopping")
    office.stopping = web.should_exit = True
    await door.close()
    for worker in workers:
        worker.stop()
    deadline = time.monotonic() + STOP_SECONDS
    await serving
    for worker in workers:
        worker.join(max(0, deadline - time.monotonic()))


def _workers(office: Office, door: Door) -> list[Worker]:
    def mail(*, heavy: bool) -> int:
        if not heavy:
            door.wait_for_lull()
        if handled := process(office, heavy=heavy):
            _collect_garbage()
        return handled

    def timers() -> int:
        with office.desk() as desk:
            return run_timers(desk)

    bells = office.bells
    workers = [
        Worker("inbox", lambda: mail(heavy=False), bell=bells.inbox),
        Worker("documents", lambda: mail(heavy=True), bell=bells.documents),
        Worker("outbox", Sender(office, "mail").send_due, bell=bells.outbox),
        Worker("webhooks", Sender(office, "webhook").send_due, bell=bells.webhooks),
        Worker("timers", timers, every=30),
        Worker("tidy", lambda: tidy_up(office), every=3600),
    ]
    if office.settings.retention_days:
        workers.append(Worker("retention", lambda: expire(office), every=3600))
    if office.settings.imap_url:
        from intake.mail.fetcher import Fetcher

        workers.append(Worker("mailbox", Fetcher(office).poll, every=office.settings.imap_poll_seconds))
    return workers


def _collect_garbage() -> None:
    """A batch's rows refer to one another, so only the collector frees them. Each tenth time it looks at all."""
    gc.collect(2 if gc.get_count()[1] >= 10 else 0)


class _WebServer(uvicorn.Server):
    @contextmanager
    def capture_signals(self) -> Iterator[None]:
        """The service handles them."""
        yield


def _web_server(office: Office) -> uvicorn.Server:
    config = uvicorn.Config(
        create_app(office),
        log_config=None,
        access_log=False,  # addresses hold one-time links and search terms
        server_header=False,
        lifespan="off",
        ws="none",
        forwarded_allow_ips=list(office.settings.trusted_proxies),
        timeout_graceful_shutdown=3,
    )
    return _WebServer(config)


def _listen(host: str, port: int, setting: str) -> socket.socket:
    try:
        listener = socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        why = (error.strerror or "").partition(" (")[0]
        raise SettingsError(f"can't listen on {host}:{port} ({why}); free it, or set {setting}") from error
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)  # connections inherit it
    return listener


def _banner(office: Office) -> str:
    settings = office.settings
    replies = "go to the relay" if settings.relay_url else f"stay in {settings.maildir / 'new'} (no relay is set)"
    lines = [
        "AskWCB is running. Stop it with Ctrl+C.",
        f"  Mail      smtp://{settings.smtp_host}:{settings.smtp_port} for {settings.address}",
        *([f"  Mailbox   fetched from {urlsplit(settings.imap_url).hostname}"] if settings.imap_url else []),
        f"  Replies   {'are held for staff to release, then ' * settings.hold_replies}{replies}",
        f"  Console   {settings.base_url}/",
        *([f"  Public    {settings.base_url}/chat and {settings.base_url}/worksheet"] * settings.public_pages),
    ]
    if not settings.relay_url:  # with one, the reply to a made-up sender would really be sent
        lines += [
            "Try it with a filled-in worksheet, such as one in examples/:",
            f"  curl smtp://127.0.0.1:{settings.smtp_port} --mail-from you@example.com --mail-rcpt {settings.address}"
            " --crlf -T examples/flywheel.eml",
        ]
    return "\n".join([*lines, *welcome(office)])
