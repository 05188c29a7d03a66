"""The page in Chromium with no network, against the release tables and the export."""

import csv

import duckdb
import pytest
from PIL import Image
from support import command

from midyear.core.notes import note_text
from midyear.outputs.explorer import page

SINGLE = "years_pooled = 1 and standard = 'segi1960'"
SMALL = {"by_region": "North/Ayr", "by_sex": "Male"}


def test_it_opens_on_the_first_conditions_latest_adjusted_rate(isles, visit):
    [(rate, lower, upper)] = isles.rows(
        "select rate, ci_lower, ci_upper from release.adjusted_rates "
        f"where condition = 'Zoster' and year = 2023 and region = 'All' and sex = 'All' and {SINGLE}"
    )
    reader = visit(isles.page)
    assert reader.text("#title") == "Zoster: Adjusted rates"
    assert reader.text("#headlines").split("\n") == ["2023", f"{rate:,}", f"95% CI {lower:,} to {upper:,}"]
    assert isles.value("select method from meta.catalogue where title = 'Adjusted rates'") in reader.text(
        "#method"
    )


def test_a_selection_survives_a_reload_and_downloads_the_released_numbers(isles, visit):
    reader = visit(isles.page).choose("topic", "Anthrax").choose("measure", "Crude rates")
    reader.choose("by.years_pooled", "2 years").click("Female", "Male", "Ranking").choose(
        "by.year", "2021–2022"
    )
    before = reader.table()
    reader.page.reload()
    assert reader.wait().text("#title") == "Anthrax: Crude rates by area, 2021–2022"
    assert reader.table() == before
    released = isles.rows(
        "select area, sex, cases, rate, ci_lower, ci_upper from release.crude_rates where condition = 'Anthrax' "
        "and year = 2022 and years_pooled = 2 and (area <> 'All' or region = 'All')"
    )
    figures = ("cases", "rate", "ci_lower", "ci_upper")
    saved = [(r["area"].lstrip("'"), r["sex"], *(float(r[name]) for name in figures)) for r in reader.csv()]
    assert len(saved) == 15 and sorted(saved) == sorted(released)
    assert sorted(reader.marks("Scatter")[0]["x"]) == sorted(row[3] for row in released)
    reader.page.go_back()
    reader.page.wait_for_selector("#title:has-text('2022–2023')")


def test_a_download_is_rows_of_the_export_with_its_hidden_rows_and_its_guard_on_formulas(isles, visit):
    areas = ["North/Ayr", "South/=1+1"]
    saved = visit(isles.page, measure="crude_rates.rate", view="table", by_region=areas, by_sex="Male").csv()
    with (isles.folder / "output/release/crude_rates.csv").open(encoding="utf-8", newline="") as file:
        exported = list(csv.DictReader(file))
    assert len(saved) == 10 and all(row in exported for row in saved)
    assert {row["area"] for row in saved} == {"Ayr", "'=1+1"}
    assert {row["suppression"] for row in saved} == {"", "hidden"}


def test_a_hidden_value_is_a_marked_gap_that_no_line_crosses(isles, visit):
    reader = visit(isles.page, **SMALL)
    assert reader.table()[2] == ["2021", "*", "", "*"]
    assert reader.marks("MultiLine")[-1]["xs"] == [[2019, 2020], [2022, 2023]]
    assert [set(xs) for xs in reader.marks("Patches")[0]["xs"]] == [{2019, 2020}, {2022, 2023}]
    assert reader.marks("Scatter")[0]["marker"] == ["circle", "circle", "asterisk", "circle", "circle"]
    assert "* Hidden to protect confidentiality." in reader.text("#notes")


def test_protected_figures_have_no_needless_digit_and_no_note_of_their_own(copy, visit):
    with duckdb.connect(copy.folder / "output/warehouse.duckdb") as db:
        db.execute(
            f"""update meta.settings set json = json_merge_patch(json, '{{"release": {{"method": "perturb"}}}}');
            update release.adjusted_rates set rate = 58, ci_lower = 52, ci_upper = if(year = 2019, 64, 64.5),
                note = {note_text("in_steps")} where year < 2021;
            update release.adjusted_rates set rate = null, cases = 15, note = {note_text("withheld", reason="'few'")}
            where year = 2021;
            update release.rate_ratios set ratio = 1.2, ci_lower = 1.01, ci_upper = 1.4, note = {note_text("in_steps")};
            update release.known_rates set left_out = null, note = {note_text("hidden_count")}"""
        )
    assert command("explore", copy.folder).returncode == 0
    path = copy.folder / "output/explorer.html"
    reader = visit(path)
    rows = [row[1:3] for row in reader.table()[:3]]
    assert rows == [["58", "52 to 64"], ["58.0", "52.0 to 64.5"], ["* 1", ""]]
    assert "ounded" not in reader.text("#notes") + "".join(reader.marks("Scatter")[0]["tip"])
    assert reader.text("#protection").startswith("Counts may not add up")
    assert visit(path, measure="rate_ratios.ratio").table()[0][1:] == ["1.2", "1.01 to 1.4"]
    reader = visit(path, topic="condition:Anthrax", measure="known_rates.rate", view="table")
    assert reader.table()[0][reader.texts("thead th").index("Left out")] == "*"


def test_a_ranking_has_one_level_after_the_total_and_the_unknown_only_in_its_table(isles, visit):
    reader = visit(isles.page, topic="condition:Anthrax", view="ranking")
    areas = ["Ayr", "$$x^2$$", "=1+1", "<img src=x> @y"]  # the same people, and fewer cases in each
    assert [row[0] for row in reader.table()] == ["All", *areas, "Unknown (area)"]
    assert len(reader.marks("Scatter")[0]["x"]) == 5
    assert "includes any of unknown area" in reader.text("#notes")
    assert "No population for this group" in reader.text("#notes")
    reader.choose("across", "Region")
    assert [row[0] for row in reader.table()] == ["All", "North", "South", "Unknown (region)"]


def test_the_map_hatches_a_hidden_area_and_names_the_one_that_it_lacks(isles, visit):
    reader = visit(isles.page, view="map", by_sex="Male", by_year=2021)
    areas, hatching = reader.marks("MultiPolygons")[:2]
    hatched = {areas["tip"][areas["xs"].index(xs)].partition(":")[0] for xs in hatching["xs"]}
    hidden = isles.rows(
        "select area from release.adjusted_rates where condition = 'Zoster' and year = 2021 and sex = 'Male' "
        f"and {SINGLE} and suppression is not null and area <> 'All' and area not like '<%'"
    )
    assert "Ayr" in hatched and hatched == {area for (area,) in hidden} and len(areas["tip"]) == 3
    colours = Image.open(reader.download("#image")).convert("RGB").getcolors(1 << 24)
    greys = [(count, red) for count, (red, green, blue) in colours if red == green == blue]
    assert sum(count for count, red in greys if 160 < red < 220) > 5000  # the strokes of the hatching
    assert "not on the map: <img src=x> @y." in reader.text("#notes")


def test_the_age_profile_borrows_its_table_and_gives_the_measure_back(isles, visit):
    reader = visit(isles.page).click("Age profile")
    assert reader.text("#title") == "Zoster: Age-specific rates, 2023"
    assert [row[0] for row in reader.table()] == ["0-64", "65+"]
    assert reader.click("Trend").text("#title") == "Zoster: Adjusted rates"
    assert (
        reader.click("Age profile").choose("measure", "Crude rates").text("#title") == "Zoster: Crude rates"
    )


def test_another_standard_changes_the_figures_and_the_caption(isles, visit):
    reader = visit(isles.page).choose("by.standard", "2013 European standard population")
    rates = isles.rows(
        "select rate from release.adjusted_rates where condition = 'Zoster' and region = 'All' and sex = 'All' "
        "and years_pooled = 1 and standard = 'esp2013' order by year"
    )
    assert reader.marks("Scatter")[0]["y"] == [rate for (rate,) in rates]
    assert "2013 European" in reader.text("#subtitle")


def test_a_projects_own_table_gets_its_views(isles, visit):
    reader = visit(isles.page, topic="condition:Anthrax").choose("measure", "Cases at 65 and over (cases)")
    assert reader.texts("#views label") == ["Trend", "Age profile", "Ranking", "Map", "Table"]
    assert reader.table()[0] == ["2019", "376"]  # 2 × (60 + 51 + 42 + 33), and a man more in each area
    assert reader.click("Ranking").marks("Scatter")[0]["x"] == [123, 105, 87, 69]  # and no total


def test_labels_stay_text(isles, visit):
    reader = visit(isles.page, view="ranking", by_region="South/<img src=x> @y")
    assert reader.text("h1") == "Isles </script><b>register"
    labels = "[...shownPlot.model.left[0].major_label_overrides.values()].map(text => [text.type, text.text])"
    assert ["PlainText", "$$x^2$$"] in reader.page.evaluate(labels)
    where = """() => {
        const { x, y } = shownPlot.model.renderers.at(-1).data_source.data, box = shownPlot.el.getBoundingClientRect();
        const { x_scale, y_scale } = shownPlot.frame;
        return x.map((_, i) => [box.x + x_scale.compute(x[i]), box.y + y_scale.compute(y[i])]);
    }"""
    place = [row[0] for row in reader.table()].index("<img src=x> @y")
    reader.page.mouse.move(*reader.page.evaluate(where)[place], steps=3)
    reader.page.get_by_text("<img src=x> @y: ").wait_for()
    assert reader.page.locator("img, b").count() == 0


def test_an_address_that_asks_for_what_is_not_there_says_so(isles, visit):
    reader = visit(isles.page, by_region="North/Atlantis", by_year=1999)
    assert "“North/Atlantis”" in reader.text("#notice") and "“1999”" in reader.text("#notice")
    assert reader.click("Female").page.is_hidden("#notice")


def test_it_works_by_keyboard(isles, visit):
    reader = visit(isles.page)

    def press_in(name, *keys):
        for _ in range(30):
            if reader.page.evaluate("document.activeElement.name || document.activeElement.id") == name:
                break
            reader.page.keyboard.press("Tab")
        for key in keys:
            reader.page.keyboard.press(key)
            reader.wait()

    press_in("topic", "ArrowDown")
    press_in("by.sex", "Tab", "Space")
    press_in("view", "ArrowRight", "ArrowRight")
    assert reader.text("#title") == "Anthrax: Adjusted rates by area, 2023"
    assert reader.texts("th[colspan]") == ["All", "Female"]
    with reader.page.expect_download():
        press_in("csv", "Enter")


@pytest.mark.parametrize("view", ["trend", "ranking", "map", "table"])
def test_it_fits_a_phone(isles, visit, view):
    reader = visit(isles.page, width=340, view=view, by_sex=["Female", "Male"])
    assert reader.page.evaluate("document.documentElement.scrollWidth") <= 340 and reader.table()


def test_the_picture_has_the_chart_between_its_caption_and_its_notes(isles, visit):
    reader = visit(isles.page)
    picture = Image.open(reader.download("#image")).convert("RGB")
    assert picture.height > reader.page.locator("#chart").bounding_box()["height"] + 100
    assert picture.tobytes().count(bytes.fromhex("0072b2")) > 300  # the line's blue


def test_the_policy_refuses_a_request(isles, visit):
    reader = visit(isles.page)
    with reader.page.expect_console_message(lambda said: said.text == "connect-src"):
        reader.page.evaluate("fetch(location.href).catch(() => {})")
    reader.faults.clear()


def test_a_folder_works_from_a_disk_and_loads_only_what_it_shows(isles, copy, visit, monkeypatch):
    monkeypatch.setattr(page, "MOST_IN_A_FILE", 0)
    command("explore", copy.folder)
    index = copy.folder / "output/explorer/index.html"
    reader = visit(index, **SMALL)
    assert len(reader.requests) == 2 and reader.table() == visit(isles.page, **SMALL).table()
    assert reader.choose("topic", "Anthrax").table() != [] and len(reader.requests) == 3
    assert reader.faults == []
    for piece in index.parent.glob("piece-*"):
        piece.unlink()
    assert "is not beside this page" in reader.choose("measure", "Crude rates").text("#notice")
    assert reader.page.is_hidden("#table")
    reader.faults.clear()
