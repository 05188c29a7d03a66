"""The bulletin and its facts, night after night."""

import datetime
import html
import json
import stat

import pytest
from explorer_support import chromium
from support import command

pytestmark = pytest.mark.slow  # whole runs

MONDAY = datetime.date(2024, 1, 1)
AS_OF = MONDAY + datetime.timedelta(7 * 12 + 6)
AREAS = ("Ash", "Birch", "Cedar", "Dale", "<b>Elm</b>")


def night(project, extra, as_of=AS_OF, bad="", config=""):
    """Ten cases a week in each area, and `extra` more in the last week."""
    rows = [
        f"{MONDAY + datetime.timedelta(7 * week)},{area},{10 + extra.get(area, 0) * (week == 12)}"
        for week in range(13)
        for area in AREAS
    ]
    project.write(
        "max_rejected = 1\n" + config,
        cases="\n".join(["event_date,area,count", *rows, bad]),
        population="year,area,population\n" + "\n".join(f"2024,{area},9000" for area in AREAS),
    ).run(as_of=as_of)
    return json.loads(command("status", project.folder, "--json").stdout)["published"]


def marks(facts):
    return [(o["group"].get("area"), o["status"], o["since"]) for o in facts["outbreaks"]]


def page_of(project):
    return project.result.bulletin.read_text(encoding="utf-8")


def test_two_nights(project):
    first = night(project, {"Ash": 20}, bad="Jane Roe,Ash,1")
    assert marks(first) == [("Ash", "new", None)] and first["outbreaks"][0]["also"] == [
        {"condition": "All cases", "group": {}}
    ]
    assert [first["outbreaks"][0][name] for name in ("cases", "expected")] == [30, 10]
    assert [w["code"] for w in first["new_warnings"]] == ["rejected-rows"] and first["new_rejects"][0][
        "rows"
    ] == 1
    assert "Jane" not in page_of(project) and "For internal use" in page_of(project)

    project.result.warehouse.chmod(0o600)
    later = AS_OF + datetime.timedelta(1)
    second = night(
        project, {"Ash": 20, "<b>Elm</b>": 40}, later, bad="Jane Roe,Ash,1\nJohn Doe,Ash,1\nAnn Poe,Ash,1"
    )
    assert marks(second) == [("<b>Elm</b>", "new", None), ("Ash", "continuing", str(AS_OF))]
    assert second["new_warnings"] == [] and [r["rows"] for r in second["new_rejects"]] == [2]
    assert not second["feed"]["is_stale"] and not second["feed"]["is_unchanged"]
    page = page_of(project)
    assert "<b>" not in page and page.index(html.escape("<b>Elm</b>")) < page.index("Ash")
    assert "<td>670</td><td>710</td>" in page
    assert stat.S_IMODE(project.result.bulletin.stat().st_mode) == 0o600


def test_a_stopped_feed_is_no_all_clear_and_a_feed_without_dates_has_no_bulletin(project):
    night(project, {})
    feed = night(project, {}, AS_OF + datetime.timedelta(9))["feed"]
    assert (feed["age_days"], feed["is_stale"], feed["is_unchanged"]) == (15, True, True)
    assert "reports have stopped" in page_of(project)
    path = project.result.bulletin
    project.file("cases.csv", "year,area,count\n2024,Ash,700").run(accept_fall=True)
    assert (
        not path.exists()
        and json.loads(command("status", project.folder, "--json").stdout)["bulletin"] is None
    )


def test_an_alert_in_a_history_from_before_the_bulletin_continues(project):
    night(project, {"Ash": 20})
    path = project.result.warehouse.with_name("history.json")
    history = json.loads(path.read_text())
    for key in ("bulletin", "alerting", "rejects"):
        del history["runs"][0]["details"][key]
    path.write_text(json.dumps(history))
    assert json.loads(command("status", project.folder, "--json").stdout)["published"]["outbreaks"] is None
    assert marks(night(project, {"Ash": 20})) == [("Ash", "continuing", str(AS_OF))]


@pytest.mark.parametrize("width", [360, 1280])
def test_the_demos_outbreak_is_one_entry_on_the_first_screen_and_needs_no_network(demo, width):
    with chromium() as browser:
        page, requests = browser.new_page(viewport={"width": width, "height": 800}), []
        page.on("request", lambda request: requests.append(request.url))
        page.goto(demo.result.bulletin.as_uri())
        titles = page.locator("article h3").all_inner_texts()
        assert [title for title in titles if "Campylobacteriosis" in title] == [titles[0]]
        assert "district Valley" in titles[0] and "county" not in titles[0]
        assert page.locator("article").first.locator(".ahead").count() > 0
        assert page.locator("article h3").first.bounding_box()["y"] < 750
        assert page.evaluate("document.documentElement.scrollWidth") == width and len(requests) == 1


def test_an_outbreak_that_spreads_or_returns_is_new(project):
    night(project, {"Ash": 20})
    assert marks(night(project, dict.fromkeys(AREAS, 20))) == [(None, "new", None)]
    quiet = "\n".join(
        f"{AS_OF + datetime.timedelta(day)},{area},{n}" for day, n in ((1, 10), (8, 50)) for area in AREAS
    )
    facts = night(project, dict.fromkeys(AREAS, 20), AS_OF + datetime.timedelta(14), bad=quiet)
    assert marks(facts) == [(None, "new", None)] and facts["outbreaks"][0]["cases"] == 250


@pytest.mark.parametrize(
    ("row", "config", "reason"),
    [
        (f"{AS_OF},Ash,Suppressed", "", "masked"),
        ("", "cases.covers = [2024-01-01, 2024-03-24]", "do not reach it"),
    ],
)
def test_a_week_that_cannot_be_judged_is_no_all_clear(project, row, config, reason):
    [week] = night(project, {"Ash": 90}, bad=row, config=config)["feed"]["not_judged"]
    assert week["week_start"] == "2024-03-25" and reason in week["reason"]
    assert "An alert could be missed" in page_of(project)
