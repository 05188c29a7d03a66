import bz2
import gzip
import io
import lzma
import zipfile

import pytest

from midyear import ConfigError, DataError
from midyear.readers import limits

TEXT = "year,area\n2020,Bern\n"
ROWS = [(2, "2020", "Bern")]


def zipped(members, **options):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, **options) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return stream.getvalue()


def patched(archive, place, value):
    """With one byte of the only member's entry in the directory changed."""
    at = archive.rindex(b"PK\1\2") + place
    return archive[:at] + bytes([value]) + archive[at + 1 :]


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lzma.compress])
def test_the_content_tells_the_compression(read, pack):
    assert read(pack(TEXT.encode("utf-16")), "CASES.DAT")[1] == ROWS
    with pytest.raises(DataError, match="damaged or cut short"):
        read(pack(TEXT.encode())[:-9])


def test_documents_and_other_sources_in_an_archive_are_left(read):
    others = ["README.txt", "x_MetaData.csv", "__MACOSX/._a.csv", "Population 2020.csv", "guide.pdf"]
    table, rows = read(zipped({"in/Export.CSV": TEXT, **dict.fromkeys(others, "no")}), "cases.zip")
    assert (table.name, rows) == ("cases.zip/in/Export.CSV", ROWS)


def test_a_member_can_be_chosen(read):
    archive = zipped({"a.csv": "no", "in/b.csv": TEXT})
    assert read(archive, "x.zip", member="B.*")[1] == ROWS
    with pytest.raises(ConfigError, match="It holds: a.csv, in/b.csv"):
        read(archive, "x.zip", member="c.csv")


@pytest.mark.slow
def test_every_table_in_an_archive_counts_and_a_copy_counts_once(project):
    members = {"1.csv": "year\n2020", "2.json": '[{"year": 2020}, {"year": 2020}]', "copy.csv": "year\n2020"}
    project.write(population="year,population\n2020,1000").file("Cases.ZIP", zipped(members))
    assert project.run("crude_rates").value("select cases from crude_rates") == 3


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (zipped({"a.csv": TEXT})[:-30], "damaged or cut short"),
        (patched(zipped({"a.csv": TEXT}), 16, 0), "damaged"),
        (patched(zipped({"a.csv": TEXT}), 8, 1), "password"),
        (patched(zipped({"a.csv": TEXT}), 10, 9), "Deflate64"),
        (zipped({"a.zip": zipped({"a.csv": TEXT})}), "packed twice"),
        (zipped(dict.fromkeys(map(str, range(limits.ZIP_MEMBERS + 1)), "")), "the limit is 10,000"),
    ],
    ids=range(6),
)
def test_refusals(read, content, message):
    with pytest.raises(DataError, match=message):
        read(content, "cases.zip")


def test_a_bomb_is_refused_before_it_is_unpacked(read, monkeypatch, tmp_path):
    monkeypatch.setattr(limits, "PACKED_FREE_BYTES", 1000)
    with pytest.raises(DataError, match="500 times"):
        read(zipped({"a.csv": "0" * 2_000_000}), "cases.zip")
    assert not (tmp_path / "scratch").exists()


@pytest.mark.parametrize(
    ("name", "content", "kind"),
    [
        ("a.rds", gzip.compress(b"X\n\0\0\0\3"), "an R data file"),
        ("a.7z", b"7z\xbc\xaf\x27\x1c\0\4", "an archive other than zip"),
        ("a.xls", b"<html><table>", "a web page"),
    ],
    ids=range(3),
)
def test_a_sound_file_of_another_format_is_not_called_damaged(read, name, content, kind):
    with pytest.raises(DataError, match=f"{name} is {kind}"):
        read(content, name)


def test_a_file_named_like_a_source_is_not_passed_over(project):
    project.write(population="year,population\n2020,1000").file("cases.rds", b"X\n")
    with pytest.raises(ConfigError, match=r"cases\.rds is named like the source"):
        project.run("denominators")
    for name in ("cases.csv", "Cases (1).csv", "cases.zip", "cases.R", "casework.csv"):
        project.file(name, "year\n2020")
    assert project.run("crude_rates").value("select cases from crude_rates") == 1
    named = [line.partition(" is ")[0] for line in project.warning("file-not-read").splitlines()]
    assert named == ["Cases (1).csv", "cases.rds", "cases.zip"]
