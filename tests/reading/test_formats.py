"""One series, saved in the ways that people save it."""

import gzip
import io
import zipfile
from datetime import date, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import Workbook

from epiecon import DataError, ParameterError, read_cases
from epiecon.reading import sources

DAYS = [date(2020, 3, 11) + timedelta(k) for k in range(5)]
COUNTS = [12, 870, 1204, 950, 2310]


def text(separator=",", day="{:%Y-%m-%d}".format, number=str, header=("date", "new cases")):
    rows = [header, *((day(d), number(n)) for d, n in zip(DAYS, COUNTS, strict=True))]
    return "\n".join(separator.join(row) for row in rows) + "\n"


def check(file, **options):
    cases = read_cases(file.encode() if isinstance(file, str) else file, **options)
    assert (list(cases.index.date), cases.tolist()) == (DAYS, COUNTS)
    return " ".join(cases.attrs["notes"])


def workbook(**sheets):
    book = Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


@pytest.mark.parametrize("separator", [",", ";", "\t", "|", " , ", "    "])
def test_separators(separator):
    check(text(separator))


def test_single_spaces():
    check(text(" ", header=("date", "new_cases")))
    with pytest.raises(DataError, match="3 names for 2 columns"):
        check(text(" "))


@pytest.mark.parametrize(
    "spelling",
    [
        "{:%d/%m/%Y}",
        "{0.month}/{0.day}/{0:%y}",
        "{:%d.%m.%Y}",
        "{:%Y%m%d}",
        "{:%y-%m-%d}",
        "{:%d%b%Y}",
        "{:%d-%b-%y}",
        "{:%A, %B %dth, %Y}",
        "{:%Y-%m-%dT23:30:00-05:00}",
        "{0.day}. März 2020",
        "{0.day} de marzo de 2020",
        "2020年3月{0.day}日",
    ],
)
def test_date_spellings(spelling):
    check(text(";", day=spelling.format))


def test_spreadsheet_day_numbers():
    check(text(day=lambda day: str((day - date(1899, 12, 30)).days)))


def test_year_month_and_day_in_columns():
    check(text(day="{:%Y,%m,%d}".format, header=("Year", "Month", "Day", "New")))


@pytest.mark.parametrize(
    ("separator", "number"),
    [
        (",", '"{:,}"'.format),
        (",", "{:.1f}".format),
        (",", "{:e}".format),
        (";", lambda n: f"{n:,}".replace(",", ".")),
        (";", lambda n: f"{n:,}".replace(",", "\u202f")),
        (";", lambda n: f"{n:,}".replace(",", "'")),
        (";", lambda n: f"{n:,},0".replace(",", ".", n > 999)),
    ],
)
def test_number_spellings(separator, number):
    check(text(separator, number=number))


@pytest.mark.parametrize(
    ("encoding", "place"),
    [
        ("utf-8-sig", "Zürich"),
        ("utf-16", "Zürich"),
        ("utf-16-le", "Zürich"),
        ("cp1252", "Zürich"),
        ("cp1250", "Łódź"),
        ("cp1251", "Москва"),
        ("gbk", "武汉"),
        ("cp932", "東京都"),
        ("cp949", "서울"),
    ],
)
def test_encodings(encoding, place):
    file = text(number=f"{{}},{place}".format, header=("date", "new", "city")) + "2020-03-11,1,X"
    assert place in check(file.encode(encoding), region=place)


def test_headers_in_other_scripts():
    check(text(header=("Дата", "Новые случаи")).encode("cp1251"))
    file = text(number="{},0".format, header=("ቀን", "ታማሚ", "ሞት"))
    with pytest.raises(DataError, match="--count-column with one of 'ታማሚ', 'ሞት'"):
        check(file)
    check(file, count_column="ታማሚ")
    check(file, count_column=2)


@pytest.mark.parametrize(
    "dress",
    [
        lambda t: "Cases, by day\n\nExported,2024-01-31\n" + t + "\nSource: WHO, 2020, or so\n",
        lambda t: t.replace("\n", "\n(day),(people)\n", 1) + f"Total,{sum(COUNTS)}\n,\n",
        lambda t: "sep=,\n" + t.upper().replace("\n", ",\r\n \r\n"),
        lambda t: t.replace("\n", "\r"),
        lambda t: t + "date,new cases\n",
        lambda t: t.partition("\n")[2],
    ],
)
def test_titles_footers_and_line_ends(dress):
    check(dress(text()))


def test_paths_and_open_files(tmp_path):
    (path := tmp_path / "mes cas [1].CSV").write_text(text(), encoding="utf-8")
    check(path)
    check(io.StringIO(text()))
    with path.open("rb") as file:
        check(file)
        assert not file.closed


def test_workbooks():
    rows = [["Title"], [], [None, "Date", "New"]]
    rows += [[None, day, float(n)] for day, n in zip(DAYS, COUNTS, strict=True)]
    assert "sheet 'Data'" in check(workbook(Notes=[["Read me"]], Data=rows))
    with pytest.raises(DataError, match="--sheet with one of 'A', 'B'"):
        check(workbook(A=rows, B=rows))
    check(workbook(A=rows[:-1], B=rows), sheet="b")
    fractions = workbook(A=[["Date", "New"], [DAYS[0], 900], [DAYS[1], 1.234]])
    assert read_cases(fractions).tolist() == [900, 1.234]


def test_day_or_month_first_is_asked():
    file = b"date,new\n01/03/2020,1\n02/03/2020,2\n03/03/2020,3"
    with pytest.raises(DataError, match=r"2020-03-01 or 2020-01-03.*--dayfirst"):
        read_cases(file)
    assert read_cases(file, dayfirst=True).index[-1].day == 3
    with pytest.raises(DataError, match="daily or weekly"):
        read_cases(file, dayfirst=False)
    with pytest.raises(DataError, match="not a date with the month first"):
        check(text(day="{:%d/%m/%Y}".format), dayfirst=False)


def test_thousands_or_decimals_is_asked():
    file = b"date,new\n2020-03-01,1.143\n2020-03-02,2\n2020-03-03,3.571"
    with pytest.raises(DataError, match=r"1143 or 1\.143.*--decimal"):
        read_cases(file)
    assert read_cases(file, decimal=".").tolist() == [1.143, 2, 3.571]
    assert read_cases(file, decimal=",").tolist() == [1143, 2, 3571]


@pytest.mark.parametrize(
    ("file", "message"),
    [
        (b"", "empty"),
        (b"date,cases\n", "no rows"),
        (b"name,size\nx,1\ny,2\n", "no dates"),
        (b'[\n {\n  "date": "2020-03-01"', "JSON"),
        (b"<!DOCTYPE html><html>", "web page"),
        (gzip.compress(b"date,cases", mtime=0), "unpack"),
        (bytes(range(256)) * 4, "not text"),
        (b"PK\x03\x04 cut short", "damaged"),
        (text().replace("1204", "1,204").encode(), "line 4 has 3 cells"),
        (text().replace("870", "<5").encode(), "line 3: '<5'"),
        (text().replace("870", "inf").encode(), "line 3: 'inf'"),
        (text().replace("870", "87²").encode(), "line 3"),
        (text().replace("870", '"870').encode(), "line 3 opens a quot"),
        (text().replace("03-13", "03-33").encode(), "line 4: '2020-03-33'"),
        (text().replace("2020-03-13", "2002-03-13").encode(), "2002-03-13.*check its year"),
    ],
    ids=lambda value: "file" if isinstance(value, bytes) else None,
)
def test_refusals_name_the_cause(file, message):
    with pytest.raises(DataError, match=message):
        read_cases(file)


@pytest.mark.parametrize("options", [{"cumulative": "no"}, {"encoding": "x"}, {"region": ["A"]}])
def test_bad_arguments(options):
    with pytest.raises(ParameterError, match=next(iter(options))):
        check(text(), **options)


def test_size_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(sources, "MAX_BYTES", 10_000)
    (path := tmp_path / "large.csv").write_bytes(b"0" * 10_001)
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.write(path, "xl/workbook.xml")
    for source in (path, path.read_bytes(), io.BytesIO(path.read_bytes()), packed.getvalue()):
        with pytest.raises(DataError, match="larger than the limit"):
            read_cases(source)


@settings(derandomize=True, deadline=None, max_examples=40)
@given(st.lists(st.integers(0, 10**6), min_size=2, max_size=30), st.booleans(), st.randoms())
@pytest.mark.filterwarnings("ignore:The counts look like")
def test_any_series_survives_a_round_trip(counts, cumulative, random):
    values = [sum(counts[: k + 1]) for k in range(len(counts))] if cumulative else counts
    rows = [f'{DAYS[0] + timedelta(k):%d %b %Y},"{n:,}"' for k, n in enumerate(values)]
    random.shuffle(rows)
    assert read_cases("\n".join(rows).encode(), cumulative=cumulative).tolist() == counts


@settings(derandomize=True, deadline=None, max_examples=150)
@given(st.integers(0, 90), st.integers(0, 12), st.text('0123456789,;"-./ \nWé', max_size=6))
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_damaged_file_is_read_or_refused(position, length, typo):
    try:
        cases = read_cases((text()[:position] + typo + text()[position + length :]).encode())
    except DataError:
        return
    assert cases.index.is_monotonic_increasing and cases.index.is_unique and cases.notna().all()


@pytest.mark.parametrize("line", range(2, 9))
@pytest.mark.parametrize("remark", ["", "plain", '"two\nlines"'])
def test_a_fault_is_placed_wherever_a_block_ends(monkeypatch, line, remark):
    monkeypatch.setattr("epiecon.reading.rows._BLOCK", 40)
    rows = ["date,new,remark", *(f"2020-03-{day:02},{day}," for day in range(2, 9))]
    rows[1] += remark

    def read(extra):
        return read_cases("\n".join([*rows[: line - 1], extra, *rows[line:]]).encode())

    assert read(rows[line - 1]).tolist() == list(range(2, 9))
    where = f"line {line + (line > 2) * remark.count(chr(10))}\\b"
    with pytest.raises(DataError, match=f"{where} has 4 cells"):
        read(f"2020-03-{line:02},1,204,x")
    with pytest.raises(DataError, match=f"{where}: 'many'"):
        read(f"2020-03-{line:02},many,")


def test_counts_that_grow_long_far_down_the_file(monkeypatch):
    monkeypatch.setattr("epiecon.reading.tables._HEAD_CELLS", 10)
    counts = [*range(30), 1234567, 12345678, 123456789, 5]
    rows = [f"{date(2020, 3, 1) + timedelta(k)},{count}" for k, count in enumerate(counts)]
    with pytest.warns(UserWarning, match="backlog"):
        assert read_cases("\n".join(["date,new", *rows]).encode()).tolist() == counts
