"""A note has a code, and its wording lives once."""

import re

import duckdb
import pytest

from midyear.core.errors import ConfigError
from midyear.core.names import literal
from midyear.core.notes import has_note, note_codes, note_text, wordings
from midyear.core.resources import shipped, shipped_toml
from midyear.models.files import SqlFile, built_in_files
from midyear.models.templates import Renderer
from midyear.settings import Settings
from midyear.settings.engine import EngineSection

NOTES = shipped_toml("sql", "notes")
STORED = {
    None: set(),
    "contains a hidden count": {"masked_count"},
    "partial year": {"partial_year_plain"},
    "partial year: person-years scaled to the 49.6% of the period covered; "
    "some cases are of unknown age and left out": {
        "partial_year",
        "unknown_ages",
    },
    "no excess: the baseline contains a hidden count": {"no_excess", "masked_baseline"},
    "withheld: the reference's count is hidden": {"withheld", "hidden_reference"},
    "hidden: rests on a count from 1 to 4": {"hidden_primary"},
    "no deaths; a download may lack some of its pages": {"no_deaths", "one-page"},
    "hidden valley has no deaths, which is a bias": set(),
}


def render(text, *files):
    return Renderer(Settings(), {}, list(files)).render(SqlFile("mine.sql", text, False))


@pytest.mark.parametrize(("note", "codes"), STORED.items())
def test_python_and_sql_find_the_codes_of_whole_pieces(note, codes):
    tests = ", ".join(has_note("cast($1 as varchar)", code) for code in wordings())
    found = duckdb.execute(f"select {tests}", [note]).fetchone()
    assert {code for code, has in zip(wordings(), found, strict=True) if has} == codes == note_codes(note)
    assert None not in found


def test_each_wording_gives_back_its_own_code_alone():
    for code, words in NOTES.items():
        sql = note_text(code, **dict.fromkeys(re.findall(r"{(\w+)}", words), 7))
        [(note,)] = duckdb.execute(f"select {sql}").fetchall()
        assert note == re.sub(r"{\w+}", "7", words) and note_codes(note) == {code}
        assert re.fullmatch(r"[a-z][a-z0-9_]*", code) and ";" not in words


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ("note_text('masked_cuont')", "no note has the code 'masked_cuont'. Did you mean 'masked_count'"),
        ("has_note('note', 'zzz')", "no note has the code 'zzz'"),
        ("note_text('partial_year')", "parts of the note 'partial_year' are: share. It was given: none"),
        ("note_text('gap', share=1)", "are: none. It was given: share"),
    ],
)
def test_an_unknown_code_or_a_wrong_part_is_refused(call, message):
    with pytest.raises(ConfigError, match=f"sql/mine.sql: .*{message}"):
        render(f"{{{{ {call} }}}}")


def test_a_projects_own_macro_of_the_same_name_wins():
    own = SqlFile("macros/mine.sql", "{% macro note_text(x) %}mine{% endmacro %}", False)
    assert render("{{ note_text('gap') }}", own) == "mine"


@pytest.mark.slow
def test_no_wording_is_written_out_in_sql():
    written = []
    for file in (file for file in built_in_files() if file.name != "macros.first_release"):
        sql = re.sub(r"{#.*?#}|(?<!\S)-- [^\n]*", "", file.text, flags=re.DOTALL).replace("''", "'")
        for code, words in NOTES.items():
            longest = re.escape(max(re.split(r"{\w+}", words), key=len))
            if re.search(rf"""['"]{longest}['"{{]""", sql):
                written.append((file.path, code))
    assert written == []


def test_every_code_is_used():
    sql = "".join(path.read_text(encoding="utf-8") for path in shipped("sql").rglob("*.sql"))
    used = {*re.findall(r"note_(?:text|words)\(\s*['\"](\w+)", sql)}
    used |= {"hidden", "coarse"}  # the outputs write the first, and read the second in older warehouses
    assert set(NOTES) - used == set()


@pytest.mark.spark
def test_spark_writes_and_finds_notes_alike(tmp_path):
    from midyear.engines.spark.session import open_session
    from midyear.engines.spark.transpile import transpile

    codes = sorted(set().union(*STORED.values()))
    tests = ", ".join(f"{has_note('note', code)} as has_{i}" for i, code in enumerate(codes))
    notes = ", ".join(f"({literal(note)})" for note in STORED)
    hidden = note_text("hidden_primary", largest=4)
    select = f"select note, {hidden} as written, {tests} from (values {notes}) as stored (note)"
    with open_session(None, EngineSection(threads=1), tmp_path) as (spark, _):
        rows = spark.sql(transpile(select, {}, "run_").sql).collect()
    assert {row[0]: {code for code, has in zip(codes, row[2:], strict=True) if has} for row in rows} == STORED
    assert rows[0][1] == "hidden: rests on a count from 1 to 4"
