from contextlib import ExitStack

import pytest
from playwright.sync_api import expect

from tests.support.serving import serving


@pytest.fixture
def serve(make_office):
    """Takes `make_office` so as to stop before it: a page that polls a closed office leaks a new connection."""
    with ExitStack() as stack:
        yield lambda office: stack.enter_context(serving(office))


@pytest.fixture
def site(serve, office):
    return serve(office)


@pytest.fixture
def open_page(browser):
    """Opens a page that must raise no script error and break no rule of its security policy."""
    faults = []
    expect.set_options(timeout=30_000)

    def open_(url, **options):
        page = browser.new_context(**options).new_page()
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", lambda said: faults.append(said.text) if "Content Security" in said.text else None)
        page.goto(url)
        return page

    yield open_
    assert not faults
