import csv
import gzip
import hashlib
import io
import random
from itertools import accumulate

import pytest

from midyear import DataError, MidyearError
from midyear.readers import clean, delimited, limits

TEXT = "year,area,count\n2020,Zürich,1\n2021,Bern,2\n"
ROWS = [(2, "2020", "Zürich", "1"), (3, "2021", "Bern", "2")]


@pytest.mark.parametrize(
    "content",
    [
        TEXT,
        TEXT.rstrip(),
        TEXT + "\n\n",
        "\ufeff" + TEXT.replace("\n", "\r\n") + "\r\n",
        '\ufeff"year","area","count"\n"2020","Zürich","1"\n"2021","Bern","2"\n',
        *(TEXT.replace(",", mark) for mark in ";\t|"),
    ],
)
def test_a_clean_file_is_scanned_where_it_is(read, content):
    table, rows = read(content)
    assert (table.is_plain, table.path.name, table.headers) == (True, "cases.csv", ("year", "area", "count"))
    assert table.sha256 == hashlib.sha256(content.encode()).hexdigest()
    assert rows == ROWS


@pytest.mark.parametrize(
    "content",
    [
        *(TEXT.encode(codec) for codec in ("utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")),
        gzip.compress(
            TEXT.encode("utf-16"), mtime=0
        ),  # the bytes name the test, so they must not hold the time
        TEXT.replace("\n", "\r"),
        TEXT.replace("\n", "\r\n", 1),
        TEXT.replace(",", "   "),
        TEXT.replace(",", " "),
        TEXT.replace("1\n", "1,,\n"),
        TEXT.replace("Bern", ' "Bern"'),
        TEXT + ",,\n , ,\n",
        TEXT + "\x1a",
        TEXT + "year,area,count\n",
    ],
)
def test_other_ways_to_save_it(read, content):
    assert read(content)[1] == ROWS


def test_a_guessed_encoding_is_warned_of_and_a_named_one_is_not(read):
    assert "encoding" in read(TEXT.encode("cp1252"))[0].warnings[0].message
    table, rows = read("year,area\n2020,Łódź\n".encode("cp1250"), encoding="cp1250")
    assert (rows, table.warnings) == ([(2, "2020", "Łódź")], ())


@pytest.mark.parametrize("last", ["2022,Genève,3".encode("cp1252"), "2022,Москва,3".encode("cp1251")])
def test_mixed_encodings_are_refused(read, last):
    with pytest.raises(DataError, match=r"line 4.*encoding"):
        read(TEXT.encode() + last)


def test_lines_are_the_files_own(read):
    table, rows = read('Cases by area, 2020\n\nyear;area;count\n2020;"Two\nlines";1\n\n;;\n2021;Bern;2\n')
    assert rows == [(4, "2020", "Two\nlines", "1"), (8, "2021", "Bern", "2")]
    assert table.notes == ("Cases by area, 2020",)


def test_excels_separator_line(read):
    assert read("sep=^\nyear^area\n2020^a,b\n")[1] == [(3, "2020", "a,b")]


@pytest.mark.parametrize(
    "footer",
    [
        "Source: Office of Figures\n",
        "Source: Office of Figures,,\n",
        "Source: Office of Figures, 2021\n",
        "\nProvisional figures\n",
        '"---"\n"Show Suppressed: False"\n"2020."\n',
        "1. Counts are provisional, and may change\n",
        "(2 rows affected)\n",
    ],
)
def test_footnotes_are_notes(read, footer):
    table, rows = read(TEXT + footer)
    assert rows == ROWS
    assert table.notes


@pytest.mark.parametrize("last", ["2022\n", "2022,,\n", "\n2022,Basel\n", "Total,,3\n", "Isle of Wi\n"])
def test_a_short_record_is_never_a_footnote(read, last):
    assert len(read(TEXT + "Isle of Wight,,1\n" + last)[1]) == 4


@pytest.mark.parametrize(
    "last",
    [
        "Acute viral hepatitis type B,25 Dec 2021,",
        "3. Stroke,2021,",
        "End of life care,F,",
        ",,Isle of Wight",
    ],
)
def test_a_wordy_last_record_is_not_a_footnote(read, last):
    assert len(read(f"area,year,sex\nBern,2020,F\n{last}\n")[1]) == 2


def test_prose_among_the_records_stays_a_record(read):
    assert len(read(TEXT + "these were added later\n2022,Basel,3\n")[1]) == 4


def test_ragged_rows_are_padded_with_a_warning(read):
    table, rows = read("year,area,count\n2020,Bern\n2021,Bern,2\n")
    assert rows[0] == (2, "2020", "Bern", "")
    assert "line 2" in table.warnings[0].message


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (TEXT + "2022,Bas", "line 4.*cut short"),
        (TEXT + '2022,"Basel,3\n2023,Basel,4\n', "line 4.*quotation"),
        (TEXT + '2022,"Basel,3\n2023,"Basel",4\n', "line 4.*quotation"),
        (TEXT + "2022,Ba\0sel,3\n", "zero bytes"),
        ("", "empty"),
        (gzip.compress(TEXT.encode())[:-9], "cut short"),
        (TEXT + "x" * (limits.LINE_LENGTH + 1), "line 4.*limit"),
        ("year," * (limits.COLUMNS + 1), "columns.*limit"),
    ],
    ids=range(8),
)
def test_refusals(read, content, message):
    with pytest.raises(DataError, match=message):
        read(content)


@pytest.mark.parametrize("content", ["year,area", "year,area\r\n", "Title\nyear,area\n", "year\n"])
def test_a_header_alone_has_no_rows(read, content):
    table, rows = read(content)
    assert (table.headers[0], rows) == ("year", [])


def test_a_table_aligned_with_spaces(read):
    table, rows = read(
        "Erewhon, Population size (abridged)\tLast modified: 01 Jan 2020;  Methods Protocol: v6\n\n"
        "   Year    Age     Female     Male\n   2020      0    1000.50  1100.00\n   2020   110+ 1.00  0.00\n"
    )
    assert table.headers == ("Year", "Age", "Female", "Male")
    assert rows == [(4, "2020", "0", "1000.50", "1100.00"), (5, "2020", "110+", "1.00", "0.00")]


def test_eurostats_packed_first_column(read):
    table, rows = read("freq,age,sex,geo\\TIME_PERIOD\t2020 \t2021 \nA,Y_LT1,F,XX\t10 p\t: \n")
    assert table.headers == ("freq", "age", "sex", "geo", "2020 ", "2021 ")
    assert rows == [(2, "A", "Y_LT1", "F", "XX", "10 p", ": ")]


def test_any_quoting_agrees_with_pythons_reader(read, monkeypatch):
    monkeypatch.setattr(clean, "BLOCK", 16)
    draw, plain = random.Random(1), set()
    for _ in range(80):
        cells = ["", "a", "é", "a,b", 'a"b', '"', "#", "\\"] + draw.choice([[], ["a\nb", '\r\n"\n\n1,2,3\n']])
        records = [draw.choices(cells, k=3) for _ in range(4)] + [["1", "2", "3"]]
        text = io.StringIO()
        writer = csv.writer(text, lineterminator=draw.choice(["\n", "\r\n"]), quoting=draw.choice([0, 1]))
        writer.writerows([["year", "area", "count"], *records])
        table, rows = read(text.getvalue())
        lines = accumulate((1 + "".join(record).count("\n") for record in records), initial=2)
        assert rows == [(line, *record) for line, record in zip(lines, records, strict=False) if any(record)]
        assert table.format == "csv"
        plain.add(table.is_plain)
    assert plain == {True, False}


TITLES = ["", "Cases by area\n\n", "Cases,,\n,,\n", '"Cases,\nby area"\n']
RECORDS = [
    "2020,Bern,1",
    '2021,"Two\nlines",',
    "Isle of Wight,,1",
    "Source of infection,Zug,2",
    '"","",3',
    "2022,,",
]
GAPS = ["", ",,", " ", '"",""', "\t,"]
FOOTERS = [
    "",
    "\n",
    "Source: Office of Figures\n",
    "\nNotes:,,\n1,Counts may change,\n\n",
    "(2 rows)\n",
    "\x1a",
]
DOUBTFUL = [
    "Isle of Wi",
    "year,area,count",
    "---,---,",
    "2020,Bern",
    "2020,Bern,1,2",
    'a"b,c,1',
    "Source of infection",
]


@pytest.mark.slow
def test_the_engine_finds_what_a_reading_row_by_row_does(read, monkeypatch):
    monkeypatch.setattr(clean, "BLOCK", 24)
    draw = random.Random(2)
    for trial in range(300):
        doubtful = draw.sample(DOUBTFUL, trial % 2)
        body = ["2019,Zug,7", *draw.sample([*RECORDS, *GAPS], 5), "2019,Uri,8"]
        body[(place := draw.choice([3, 7])) : place] = doubtful
        content = draw.choice(TITLES) + "\n".join(["year,area,count", *body, draw.choice(FOOTERS)])
        content = content.replace("\n", draw.choice(["\n", "\r\n"]))
        table, rows = read(content)
        with monkeypatch.context() as patch:
            patch.setattr(delimited, "for_engine", lambda *_: None)
            slow, slow_rows = read(content)
        assert (rows, table.notes, table.last_row) == (slow_rows, slow.notes, slow.last_row), content
        assert (table.repeated_headers, table.misshapen) == (slow.repeated_headers, slow.misshapen)
        assert doubtful or table.format == "csv", content


@pytest.mark.parametrize("ending", ["\n", "\r\n"])
@pytest.mark.slow
def test_a_fault_is_found_in_whichever_part_of_a_large_file_it_lies(read, monkeypatch, ending):
    monkeypatch.setattr(clean, "BLOCK", 40)
    monkeypatch.setattr(limits, "LINE_LENGTH", 100)
    lines = [f"{n},2021-03-04," for n in range(30)]

    def check(place, line):
        return read(ending.join(["n,seen,left", *lines[:place], line, *lines[place:]]))[0]

    for place in range(30):
        table = check(place, "x,,2021-03-05")
        assert (table.is_plain, table.last_row) == (True, (32, ["29", "2021-03-04", ""]))
        assert check(place, "x,y").format == "converted"
        assert check(place, "n,seen,left").repeated_headers == (place + 2,)
        assert not check(place, "").is_plain


@pytest.mark.parametrize("name", ["cases.csv", "cases.xlsx", "cases.dta", "cases.sav", "cases.sas7bdat"])
def test_random_bytes_give_rows_or_a_message(read, name):
    draw, refused = random.Random(name), 0
    starts = [b"", b"PK\3\4", b"\xd0\xcf\x11\xe0", b"PAR1", b"\x1f\x8b", b"\xff\xfe", TEXT.encode()]
    for _ in range(60):
        noise = draw.choice([draw.randbytes(300), bytes(draw.choices(b'a1,;"\n\r \t\xe9', k=40))])
        try:
            read(draw.choice(starts) + noise, name)
        except MidyearError as error:
            assert name in str(error)
            refused += 1
    assert refused
