"""What holds for every request: limits, headers, error pages and the operator's own templates."""

import pytest

from intake.replies.mail import TemplateError
from intake.web import create_app
from intake.web.guard import MEGABYTE
from tests.support.serving import serving

FORM = {"Content-Type": "application/x-www-form-urlencoded"}


@pytest.mark.parametrize("path", ["/login", "/nowhere", "/static/base.css", "/healthz", "/api/v1/cases"])
def test_every_response_has_strict_headers(site, path):
    headers = site.get(path).headers
    assert "default-src 'none'" in headers["content-security-policy"]
    assert "unsafe" not in headers["content-security-policy"]
    assert (headers["x-frame-options"], headers["x-content-type-options"]) == ("DENY", "nosniff")


def test_a_route_with_its_own_policy_decides_who_frames_it(make_office):
    with serving(make_office(embed_origins=["https://www.example.com"])) as site:
        headers = site.get("/chat").headers
    assert "https://www.example.com" in headers["content-security-policy"]
    assert "x-frame-options" not in headers


@pytest.mark.parametrize("chunked", [False, True])
def test_a_body_is_taken_up_to_a_megabyte_and_no_further(site, chunked):
    def post(path, size):
        body = b"email=found@example.org&x=".ljust(size, b"x")
        return site.post(path, content=iter([body[:10], body[10:]]) if chunked else body, headers=FORM)

    assert "found@example.org" in post("/login", MEGABYTE).text
    assert post("/login", MEGABYTE + 1).status_code == 413
    assert "1 MB" in post("/api/v1/size", MEGABYTE + 1).text
    assert post("/chat/nowhere", MEGABYTE + 1).status_code == 404
    assert post("/chat/nowhere", 26 * MEGABYTE + 1).status_code == 413


def test_errors_are_pages_for_people_and_json_for_programs(site):
    page, data = site.get("/nowhere"), site.get("/api/v1/nowhere")
    assert (page.status_code, "<h1>Not found</h1>" in page.text) == (404, True)
    assert (data.status_code, data.headers["content-type"]) == (404, "application/json")


def test_a_database_that_fails_is_said_to_be_unavailable(office, site):
    with office.database.transaction() as session:
        session.connection().exec_driver_sql("ALTER TABLE users RENAME TO gone")
    response = site.get("/login")
    assert (response.status_code, "database is unavailable" in response.text) == (503, True)


def test_an_operator_replaces_a_template_or_a_style_sheet(make_office, tmp_path):
    web = tmp_path / "templates" / "web"
    for name, text in {"console/login.html": "{{ 1 / 0 }}", "static/base.css": "/* ours */"}.items():
        (web / name).parent.mkdir(parents=True)
        (web / name).write_text(text)
    with serving(make_office(templates_dir=web.parent)) as site:
        assert site.get("/static/base.css").text == "/* ours */"
        assert site.get("/static/console.css").status_code == 200
        crash = site.get("/login")
    assert (crash.status_code, "Something went wrong" in crash.text, "division" in crash.text) == (500, True, False)
    assert "content-security-policy" in crash.headers

    (web / "error.html").write_text("\n{% if %}")
    with pytest.raises(TemplateError, match=r"error\.html, line 2"):
        create_app(make_office(templates_dir=web.parent))
