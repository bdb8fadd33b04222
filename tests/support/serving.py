"""The web pages of an office in this process, on a real socket, so that a test can also act as staff."""

import re
import socket
import threading
from contextlib import contextmanager

import httpx
import uvicorn

from intake.store.tokens import create_token
from intake.web import create_app
from tests.support.programs import eventually

FLYWHEEL_FORM = {
    "duty": "stopping",
    "description": "flywheel on a shear",
    "weight_lb": "250",
    "gyration_radius_ft": "0.75",
    "rpm": "600",
    "stop_time_s": "3",
    "stops_per_hour": "60",
    "actuation": "pneumatic",
    "pressure_psi": "80",
}
CART_FORM = {
    "duty": "vehicular",
    "description": "service brake for a utility cart",
    "vehicle_weight_lb": "1800",
    "tire_radius_in": "9",
    "vehicle_speed_mph": "12",
    "stop_distance_ft": "20",
    "stops_per_hour": "30",
    "brake_count": "2",
    "actuation": "hydraulic",
    "pressure_psi": "900",
}


@contextmanager
def serving(office):
    """A client of the office's pages. Its `url` is where they are."""
    with socket.create_server(("127.0.0.1", 0)) as listener:
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        server = uvicorn.Server(uvicorn.Config(create_app(office), log_config=None, lifespan="off", ws="none"))
        thread = threading.Thread(target=server.run, args=([listener],))
        thread.start()
        try:
            eventually(lambda: server.started)
            url = f"http://127.0.0.1:{listener.getsockname()[1]}"
            with httpx.Client(base_url=url, follow_redirects=True, timeout=60, trust_env=False) as client:
                client.url = url
                yield client
        finally:
            server.should_exit = True
            thread.join()


def bearer(office, role, name="test"):
    with office.database.transaction() as session:
        return {"Authorization": f"Bearer {create_token(session, name, role)}"}


def as_inputs(form):
    """The same application as the API takes it."""
    figures = {key: text for key, text in form.items() if key not in ("duty", "description")}
    inputs = {key: float(text) if re.fullmatch(r"[0-9.]+", text) else text for key, text in figures.items()}
    return {"description": form["description"], "inputs": inputs}
